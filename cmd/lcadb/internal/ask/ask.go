// Package ask declares the commands that answer a question about a graph.
//
// Each is a file with a function that returns a [frame.Question], and a line in
// the list in package main. is_ancestor.go is a short one to copy. This file
// has the ways of printing an answer that several share.
package ask

import (
	"iter"

	"github.com/lcadb/lcadb/cmd/lcadb/internal/frame"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
	"github.com/lcadb/lcadb/query"
)

// printColumn prints the list that a query returned, unless the query failed
// with err. It returns frame.ErrNone if the list is empty.
func printColumn(c *frame.Call, key string, ids []query.ID, err error) error {
	if err != nil {
		return err
	}
	c.Out.Column(key, ids)
	return frame.NoneUnless(len(ids) > 0)
}

// printEach prints a row for each item, with the fields that add prints. It
// returns frame.ErrNone if there is no item.
func printEach[T any](p *output.Printer, items iter.Seq2[T, error], add func(T)) error {
	return printRows(output.NewTable(p), items, add)
}

// printRows is printEach for a table. The header waits for the first item, so
// that a question that is refused prints nothing.
func printRows[T any](table *output.Table, items iter.Seq2[T, error], add func(T)) error {
	found := false
	for item, err := range items {
		if err != nil {
			return err
		}
		if !found {
			if err := table.Begin(); err != nil {
				return err
			}
			found = true
		}
		add(item)
		if err := table.EndRow(); err != nil {
			return err
		}
	}
	if found {
		return nil
	}
	if err := table.Begin(); err != nil {
		return err
	}
	return frame.ErrNone
}
