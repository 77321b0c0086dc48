// Package db is an embedded database for ancestry in directed acyclic graphs.
// A database is one file.
//
// # Getting started
//
// Call [Open] first, which creates the file if it is missing. Change the graph
// in [DB.Update], and ask questions in [DB.View]:
//
//	d, err := db.Open("family.lcadb", nil)
//	...
//	defer d.Close()
//	err = d.Update(func(b *db.Batch) error {
//		return b.Add("child", "mother", "father")
//	})
//	...
//	name, err := d.LCA("child", "mother") // "mother"
//
// [DB.LCA] and a few other methods answer one question by name. Package query
// has all the questions. To make a file from a GEDCOM file, a git repository or
// another source in one go, call [Build].
//
// # Changing the graph
//
// An update stores all of its [Batch] or none of it. [Batch.Put] merges a record
// into a vertex, which keeps the parents and aliases it had. [Batch.Set] replaces
// the record, so the vertex loses whatever the new one leaves out.
// [Batch.Append] merges a whole source.
//
// # What blocks
//
// Any number of goroutines may share a handle. A view sees one state of the graph
// and never waits for a commit. [DB.Update], [DB.Compact] and [DB.Close] run one
// at a time, and wait for each other with no time limit.
//
// A file has either many read-only handles or one that writes, in this process
// or any other. A call that finds the file taken tries for 0.3 seconds, and then
// returns [ErrLocked].
//
// # Looking after a file
//
// [DB.Snapshot], [DB.Delta] and [Restore] make backups and replicas. [Check] finds
// damage, [Repair] mends it, and [Migrate] brings a file to the current format.
// Test errors with errors.Is, against [ErrCorrupt] and the values beside it.
package db
