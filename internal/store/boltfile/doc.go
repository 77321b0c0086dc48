// Package boltfile is the bbolt file under a database. No other package uses
// bbolt.
//
// A file maps each [Key] to bytes, and has one more value, the head, which says
// what all the others are. Package layout keeps the manifest there.
//
//   - [Open] maps a file, and [File.Begin] reads its last commit.
//   - [OpenWriter] takes the write lock, and [Writer.Commit] changes the file in place.
//   - [Replace] starts a new file, which is renamed over the old one when whole.
//   - [Salvage] and [Tx.CheckPages] examine a file that may be damaged.
//
// bbolt trusts its pages: a damaged one can make it fault, loop or overflow the
// stack. So this package reads the pages itself, with every bound checked, and
// checks those that a commit will touch before bbolt sees them.
//
// Readers never go through bbolt, and so need none of its locks. Each pins its
// commit, and the writer keeps the pages of pinned commits: see pin.go, and
// lock.go for the locks.
package boltfile
