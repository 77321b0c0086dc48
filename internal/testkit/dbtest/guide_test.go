package dbtest_test

// These examples run the code of docs/library.md.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/build/source"
	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/index"
	"github.com/lcadb/lcadb/query"
)

// withPath calls f with a path in a temporary folder. It prints any error, which
// fails the example.
func withPath(f func(path string) error) {
	dir, err := os.MkdirTemp("", "guide")
	if err == nil {
		defer func() { _ = os.RemoveAll(dir) }() // a leftover folder fails no test
		err = f(filepath.Join(dir, "family.lcadb"))
	}
	if err != nil {
		fmt.Println(err)
	}
}

// withFamily calls f with a database of Ada, Ben and their parents.
func withFamily(f func(d *db.DB) error) {
	withPath(func(path string) error {
		d, err := db.Open(path, nil) // read-write, created if missing
		if err != nil {
			return err
		}
		defer d.Close()
		err = d.Update(func(b *db.Batch) error {
			return errors.Join(b.Add("Ada", "Greta", "Hugo"), b.Add("Ben", "Greta", "Hugo"))
		})
		if err != nil {
			return err
		}
		return f(d)
	})
}

func Example_update() {
	withPath(func(path string) error {
		d, err := db.Open(path, nil) // read-write, created if missing
		if err != nil {
			return err
		}
		defer d.Close()
		err = d.Update(func(b *db.Batch) error {
			return errors.Join(
				b.Add("Ada", "Greta", "Hugo"), // a name, then its parents
				b.Add("Ben", "Greta", "Hugo"),
			)
		})
		if err != nil {
			return err
		}
		names, err := d.LCAs("Ada", "Ben")
		fmt.Println(names) // [Greta Hugo]
		return err
	})
	// Output: [Greta Hugo]
}

func Example_putAndSet() {
	withFamily(func(d *db.DB) error {
		err := d.Update(func(b *db.Batch) error {
			return errors.Join(
				b.Put(index.Record{Name: "Ada", Label: "Ada Berg"}), // Ada keeps her parents
				b.Set(index.Record{Name: "Ben", Label: "Ben Berg"}), // Ben loses his
			)
		})
		if err != nil {
			return err
		}
		ada, errAda := d.Ancestors("Ada")
		ben, errBen := d.Ancestors("Ben")
		fmt.Println(ada, ben)
		return errors.Join(errAda, errBen)
	})
	// Output: [Greta Hugo] []
}

func Example_view() {
	withFamily(func(d *db.DB) error {
		err := d.View(func(v *query.View) error {
			ada, err := v.Lookup("Ada")
			if err != nil {
				return err
			}
			for id, err := range v.Ancestors(ada) {
				if err != nil {
					return err
				}
				name, err := v.Name(id)
				if err != nil {
					return err
				}
				fmt.Println(name) // Greta, then Hugo
			}
			return nil
		})
		return err
	})
	// Output:
	// Greta
	// Hugo
}

func Example_viewContext() {
	withFamily(func(d *db.DB) error {
		ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
		defer cancel()
		err := d.ViewContext(ctx, func(v *query.View) error {
			hugo, err := v.Lookup("Hugo")
			if err != nil {
				return err
			}
			n, err := v.CountDescendants(hugo) // or context.DeadlineExceeded
			fmt.Println(n)                     // 2
			return err
		})
		return err
	})
	// Output: 2
}

func Example_batchView() {
	withFamily(func(d *db.DB) error {
		err := d.Update(func(b *db.Batch) error {
			return b.View(func(v *query.View) error {
				_, err := v.Lookup("Cleo")
				if errors.Is(err, db.ErrUnknownVertex) {
					return b.Add("Cleo", "Ada") // only if nobody has that name
				}
				return err
			})
		})
		if err != nil {
			return err
		}
		names, err := d.Ancestors("Cleo")
		fmt.Println(names)
		return err
	})
	// Output: [Ada Greta Hugo]
}

func Example_errors() {
	withFamily(func(d *db.DB) error {
		err := d.Update(func(b *db.Batch) error {
			return b.Add("Greta", "Ada") // but Ada is Greta's child
		})
		fmt.Println(errors.Is(err, db.ErrCycle)) // true

		var refused *build.CycleError
		if errors.As(err, &refused) {
			fmt.Println(len(refused.Cycles)) // 1
		}
		return nil
	})
	// Output:
	// true
	// 1
}

func Example_shared() {
	withPath(func(path string) error {
		d, err := db.Open(path, &db.Options{Shared: true, Wait: 5 * time.Second})
		if err != nil {
			return err
		}
		defer d.Close()
		if err := d.Update(func(b *db.Batch) error { return b.Add("Ada", "Greta") }); err != nil {
			return err
		}
		names, err := d.Ancestors("Ada")
		fmt.Println(names)
		return err
	})
	// Output: [Greta]
}

func Example_build() {
	ctx := context.Background()
	withPath(func(path string) error {
		studbook := strings.NewReader("id,sire,dam\nDunlin,Alder,Bramble\n")
		info, err := db.Build(ctx, path, nil, source.Stream("studbook.csv", studbook, nil))
		if err != nil {
			return err
		}
		fmt.Println(info.Vertices, info.Edges) // 3 2
		return nil
	})
	// Output: 3 2
}

func Example_append() {
	withFamily(func(d *db.DB) error {
		foals := strings.NewReader("id,sire,dam\nIvy,Dunlin,Fern\n")
		err := d.Update(func(b *db.Batch) error {
			return b.Append(source.Stream("foals.csv", foals, nil), nil)
		})
		if err != nil {
			return err
		}
		names, err := d.Ancestors("Ivy")
		fmt.Println(names)
		return err
	})
	// Output: [Dunlin Fern]
}
