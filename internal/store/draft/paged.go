package draft

const pageLen = 1 << 14

// A paged is a list that grows without copying itself, which would double the
// peak memory of a large build.
type paged[T any] struct {
	pages [][]T
	len   int
}

func (p *paged[T]) at(i int) *T { return &p.pages[uint(i)/pageLen][uint(i)%pageLen] }

func (p *paged[T]) push(v T) {
	if p.len%pageLen == 0 {
		// The first page grows by itself, so that a small batch stays small.
		p.pages = append(p.pages, make([]T, 0, min(p.len, pageLen)))
	}
	last := &p.pages[len(p.pages)-1]
	*last = append(*last, v)
	p.len++
}
