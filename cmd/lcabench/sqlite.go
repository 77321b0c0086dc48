package main

import (
	"context"
	"database/sql"
	"errors"

	_ "modernc.org/sqlite" // the driver

	"github.com/lcadb/lcadb/internal/testkit/gen"
)

// Ancestors leave the query's queue in canonical order, once for each side that
// reaches them. So the first to come twice is the LCA, and the query stops there.
const (
	sqliteSchema = `CREATE TABLE edge (child INTEGER, parent INTEGER, PRIMARY KEY (child, parent)) WITHOUT ROWID`
	sqliteTuning = `PRAGMA cache_size = -1000000; PRAGMA mmap_size = 2000000000; PRAGMA temp_store = MEMORY`
	sqliteQuery  = `
		WITH RECURSIVE up(vertex, side) AS (
			SELECT ?1, 1 UNION SELECT ?2, 2
			UNION SELECT parent, side FROM up JOIN edge ON child = vertex ORDER BY 1 DESC
		) SELECT vertex FROM up`
)

func (b *bench) againstSQLite(ctx context.Context, s *subject) error {
	path, err := b.kept(s.key()+".sqlite", func(path string) error { return fillSQLite(ctx, path, s.graph) })
	if err != nil {
		return err
	}
	b.note("SQLite is modernc.org/sqlite, its C translated to Go; the query is indexed and stops at the first common ancestor")
	return b.againstLibrary(ctx, s, library{name: "SQLite", files: path, open: func() (asker, func() error, error) {
		conn, err := sql.Open("sqlite", path)
		if err != nil {
			return nil, nil, err
		}
		conn.SetMaxOpenConns(1)
		_, errTuning := conn.ExecContext(ctx, sqliteTuning)
		statement, err := conn.PrepareContext(ctx, sqliteQuery)
		if err = errors.Join(errTuning, err); err != nil {
			return nil, nil, errors.Join(err, conn.Close())
		}
		return func(ctx context.Context, i int) (answer, error) {
			lca, err := askSQLite(ctx, statement, s.pairs[i])
			return s.answer(lca), err
		}, conn.Close, nil
	}})
}

func fillSQLite(ctx context.Context, path string, g *gen.Graph) (err error) {
	conn, err := sql.Open("sqlite", path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, conn.Close()) }()
	if _, err := conn.ExecContext(ctx, sqliteSchema); err != nil {
		return err
	}
	tx, err := conn.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // harmless after Commit
	insert, err := tx.Prepare(`INSERT INTO edge VALUES (?, ?)`)
	if err != nil {
		return err
	}
	for v := range g.Vertices() {
		for _, p := range g.Parents(v) {
			if _, err := insert.Exec(v, p); err != nil {
				return err
			}
		}
	}
	return tx.Commit()
}

func askSQLite(ctx context.Context, statement *sql.Stmt, p pair) (gen.Vertex, error) {
	// The context is polled: handing it over would start goroutines for each query.
	rows, err := statement.Query(p[0], p[1])
	if err != nil {
		return gen.None, err
	}
	defer rows.Close()
	var vertex int64
	for last := int64(gen.None); rows.Next() && ctx.Err() == nil; last = vertex {
		if err := rows.Scan(&vertex); err != nil || vertex == last {
			return gen.Vertex(vertex), err
		}
	}
	return gen.None, errors.Join(rows.Err(), ctx.Err())
}
