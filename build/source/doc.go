// Package source reads graphs from files, streams and git repositories.
//
// Start with [File] or [Stream], and give the [Source] to db.Build or to
// db.Batch.Append:
//
//	src := source.File("family.ged", nil)
//	info, err := db.Build(ctx, "family.lcadb", nil, src)
//
// To see what a source holds without storing it, call [Source.Read]. It gives an
// [Entry] for each statement about a vertex. Entries add up, as with db.Batch.Put,
// which merges a record into a vertex; only db.Batch.Set replaces one.
//
// Compression, encoding, separators and the [Format] are found from the content,
// and [Options] can override them. An input that has two readings is refused.
// The [Error] gives the file, the line and the cause, and a [HintError] inside it
// names the options that would settle the matter. [Options.Warn] hears of what
// was read but may not be what was meant.
//
// A source is read once, from start to end. A reader keeps the names where its
// format refers forwards or must be checked for repeats, and never keeps the text.
package source
