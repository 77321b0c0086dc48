package callmark

import (
	"errors"
	"io"
	"testing"
)

func TestInsideSeesExactlyTheMarksOnItsStack(t *testing.T) {
	marks := []Mark{1, 2, 3, 4, 5, 6, 1 << 31, 1<<32 - 1}
	for _, outer := range marks {
		for _, inner := range marks {
			err := Run(outer, func() error {
				return Run(inner, func() error {
					for _, m := range marks {
						if want := m == outer || m == inner; inside(m) != want {
							t.Errorf("in %d in %d, Inside(%d) is not %v", inner, outer, m, want)
						}
					}
					return io.EOF
				})
			})
			if !errors.Is(err, io.EOF) || inside(outer) {
				t.Errorf("after Run: error %v, inside %v", err, inside(outer))
			}
		}
	}
}

func insideAtDepth(m Mark, depth int) bool {
	if depth == 0 {
		return inside(m)
	}
	return insideAtDepth(m, depth-1)
}

func TestMarkBelongsToOneOwnerAndGoroutine(t *testing.T) {
	m := New()
	_ = Run(m, func() error {
		elsewhere := make(chan bool)
		go func() { elsewhere <- inside(m) }()
		if <-elsewhere || inside(New()) {
			t.Error("another goroutine or another owner sees the mark")
		}
		if !insideAtDepth(m, 5000) {
			t.Error("a deep stack hides the mark")
		}
		return nil
	})
}

func inside(m Mark) bool {
	inside, _ := Inside(m)
	return inside
}

func TestAPanicLeavesTheMarkInDoubt(t *testing.T) {
	m := New()
	defer func() {
		if inside, unsure := Inside(m); recover() == nil || inside || !unsure {
			t.Errorf("while unwinding: inside %v, unsure %v", inside, unsure)
		}
	}()
	_ = Run(m, func() error { panic("out") })
}
