// Package index is the data model of a database: the [Record] of a vertex, the
// [Digest] of a graph, and the classes of error. It opens no file. To store and
// read records, start with db.Open or db.Build.
//
// A record names a vertex and lists the edges from its parents:
//
//	r := index.Record{Name: "child", Parents: []index.Link{{Parent: "mother"}}}
//
// [Record.Check] says whether a record can be stored. A db.Batch stores one in
// either of two ways. Put merges it into the vertex of that name, by the rules of
// [Record.Merge], so that a vertex can be described a piece at a time. Set
// replaces the vertex's record, so that whatever the new one omits is dropped.
//
// Everything else in a database is derived from its records. docs/format.md
// specifies the bytes.
package index

// Version is the format that this release writes, and the newest it reads.
const Version = 2
