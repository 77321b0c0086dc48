package build_test

import (
	"testing"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/draft"
	"github.com/lcadb/lcadb/internal/store/layout"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/internal/testkit/gen"
)

func TestBudgetCapHoldsInPlace(t *testing.T) {
	path := dbtest.File(t, dbtest.Source(gen.History(1, 100)), build.Options{Tables: 1 << 40, Closure: 1 << 40})
	dbtest.Inspect(t, dbtest.Open(t, path, nil), path, func(r *layout.Reader) {
		apply := func(most int64) *layout.Writer {
			d := draft.Over(r)
			d.FindOrAdd("new")
			d.BudgetCap = most
			w, err := build.Apply(t.Context(), d, false)
			dbtest.Must(t, err)
			return w
		}
		if apply(100) != nil {
			t.Error("the closure grew past the cap")
		}
		w := apply(1 << 20)
		_, _, err := w.Finish()
		if err != nil || w.Settings != r.Settings {
			t.Errorf("the commit has the settings %+v, want %+v: %v", w.Settings, r.Settings, err)
		}
	})
}
