// Package manage declares the commands that make, change, copy and examine a
// database.
//
// Each is a file with a function that returns a [frame.Command], and a line in
// the list in package main. unlink.go is a short one to copy. Only info is a
// [frame.Question]; it is here because the others print its fields under --json.
package manage
