package db

import (
	"fmt"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/internal/store/layout"
)

// checkOptions returns ErrInvalid if an option is out of range.
func checkOptions(o build.Options) error {
	if o.Tables < build.Off || o.Closure < build.Off || o.Algorithm > build.Sweep || o.Chains < build.NoChains {
		return fmt.Errorf("%w: options %+v", ErrInvalid, o)
	}
	return nil
}

func settingsOf(o build.Options) layout.Settings {
	return layout.Settings{
		Tables: int64(o.Tables), Closure: int64(o.Closure), Chains: int64(o.Chains),
		Sweep: o.Algorithm == build.Sweep, Condense: o.Condense,
	}
}

func optionsOf(s layout.Settings) build.Options {
	o := build.Options{Tables: build.Budget(s.Tables), Closure: build.Budget(s.Closure), Chains: int(s.Chains), Condense: s.Condense}
	if s.Sweep {
		o.Algorithm = build.Sweep
	}
	return o
}
