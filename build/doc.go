// Package build turns a graph into an index, either whole or one change at a
// time. Applications configure it with [Options] and may receive a
// [CycleError]. The functions are for package db to call.
//
// Both kinds of write start from a draft, which holds the changes in memory.
//
// # A build
//
// [Rewrite] writes a new file, for a first build or a compaction:
//
//  1. It copies the change log and loads the stored graph, if there is one.
//  2. It finds depths and cycles, and numbers the vertices parents first.
//     Meanwhile it computes the counts and the digest.
//  3. It writes records, names and children on one goroutine, and order entries
//     and ancestor sets on another. Finished sections go to the file early, to
//     free their memory.
//  4. It fills the tables, if they fit their budget: clusters, the top set, the
//     junction table and the LCA table.
//  5. It writes the manifest.
//
// # An append
//
// [Apply] changes the existing file in one commit:
//
//  1. It finds the vertices to write, which are called fresh: the new ones,
//     those whose parents changed, and the descendants of the latter.
//  2. It retires the old positions of fresh and removed vertices.
//  3. It numbers the fresh vertices after the stored ones, and writes their
//     ancestor sets, records, names, children and order entries.
//  4. It extends the tables, if the graph has grown by an eighth since they
//     were last written.
//  5. It logs the change, and updates the counts and the digest.
//
// Before steps 3 and 4 it estimates their cost, and may give way to a rewrite.
//
// [Wasteful] reports when appends have left enough garbage to justify a
// rewrite. [Verify] derives each section again and compares it with the file.
package build
