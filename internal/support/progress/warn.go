package progress

import "context"

type warnKey struct{}

// WithWarnings returns a context whose work passes its warnings to warn.
func WithWarnings(ctx context.Context, warn func(error)) context.Context {
	return context.WithValue(ctx, warnKey{}, warn)
}

// Warn tells the context's callback, if it has one, of a fault that does not stop
// the work.
func Warn(ctx context.Context, warning error) {
	if warn, ok := ctx.Value(warnKey{}).(func(error)); ok && warn != nil {
		warn(warning)
	}
}
