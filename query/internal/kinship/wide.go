package kinship

import "math"

// A wide is a number that is not negative, held to about 104 bits as the sum of
// the nearest float64 and the rest (Dekker, 1971).
//
// Every product here is converted explicitly. That forbids the compiler to fuse
// it with an addition, which would round differently on some processors.
type wide struct{ hi, lo float64 }

func normal(hi, lo float64) wide {
	sum := hi + lo
	return wide{sum, lo - (sum - hi)}
}

// plus is commutative, so the order of two parents does not matter.
func (x wide) plus(y wide) wide {
	sum := x.hi + y.hi
	part := sum - x.hi
	lost := (x.hi - (sum - part)) + (y.hi - part)
	return normal(sum, lost+(x.lo+y.lo))
}

func (x wide) half() wide { return wide{float64(x.hi * 0.5), float64(x.lo * 0.5)} }

func (x wide) times(y float64) wide {
	product := float64(x.hi * y)
	return normal(product, math.FMA(x.hi, y, -product)+float64(x.lo*y))
}

// roundsSurely reports whether all numbers within a relative error of x have the
// same nearest float64.
func (x wide) roundsSurely(relative float64) bool {
	slack := float64(x.hi * relative)
	return x.hi+(x.lo+slack) == x.hi && x.hi+(x.lo-slack) == x.hi
}
