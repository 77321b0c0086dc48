package jsonstream

// Skip passes a value of any kind, and checks its syntax.
func (d *Decoder) Skip() {
	d.unread = false
	d.closers = d.closers[:0]
	for d.err == nil {
		entered := d.skipOrEnter()
		if !entered {
			for len(d.closers) > 0 && !d.accept(',') {
				last := len(d.closers) - 1
				d.close(d.closers[last])
				d.closers = d.closers[:last]
			}
		}
		if len(d.closers) == 0 {
			return
		}
		if d.closers[len(d.closers)-1] == '}' {
			if d.peek() != '"' {
				d.unexpected("a key in double quotes")
			}
			d.scanString(false)
			d.expect(':')
		}
	}
}

// skipOrEnter passes a value that has no items, or else only its opening bracket,
// and reports whether it was the latter.
func (d *Decoder) skipOrEnter() bool {
	closer := byte(']')
	switch d.Kind() {
	case Object:
		closer = '}'
	case Array:
	case String:
		d.scanString(false)
		return false
	default:
		d.word()
		return false
	}
	d.rest = d.rest[1:]
	if d.accept(closer) {
		return false
	}
	d.closers = append(d.closers, closer)
	return true
}
