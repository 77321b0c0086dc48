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
// One handle at a time has a file's write lock, in this process or any other. A
// call that finds it taken queues for [Options.Wait], and then returns [ErrLocked].
// On Linux, with a local file system, any number of handles read beside the
// writer. Elsewhere readers and a writer exclude each other.
//
// A program that runs for long should set [Options.Shared]. Its handle then sees
// the commits of other processes, and lets them write between its updates.
//
// # Looking after a file
//
// [DB.Backup] copies it while it is in use. [DB.Snapshot], [DB.Delta] and [Restore]
// make replicas. [Check] finds damage, [Repair] mends it, and [Migrate] brings a
// file to the current format, as its first change would. Test errors with
// errors.Is, against [ErrCorrupt] and the values beside it.
package db
