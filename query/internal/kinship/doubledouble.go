package kinship

import "math"

// A doubleDouble is a number that is not negative, held to about 104 bits as
// the sum of the nearest float64 and the rest (Dekker, 1971).
//
// Every product here is converted explicitly. That forbids the compiler to fuse
// it with an addition, which would round differently on some processors.
type doubleDouble struct{ hi, lo float64 }

// normalize returns hi+lo, where hi is the larger.
func normalize(hi, lo float64) doubleDouble {
	sum := hi + lo
	return doubleDouble{sum, lo - (sum - hi)}
}

// plus is commutative, so the order of two parents does not matter.
func (x doubleDouble) plus(y doubleDouble) doubleDouble {
	sum := x.hi + y.hi
	part := sum - x.hi
	lost := (x.hi - (sum - part)) + (y.hi - part)
	return normalize(sum, lost+(x.lo+y.lo))
}

func (x doubleDouble) half() doubleDouble {
	return doubleDouble{float64(x.hi * 0.5), float64(x.lo * 0.5)}
}

func (x doubleDouble) times(y float64) doubleDouble {
	product := float64(x.hi * y)
	return normalize(product, math.FMA(x.hi, y, -product)+float64(x.lo*y))
}

// roundsSurely reports whether all numbers within a relative error of x have the
// same nearest float64.
func (x doubleDouble) roundsSurely(relative float64) bool {
	slack := float64(x.hi * relative)
	return x.hi+(x.lo+slack) == x.hi && x.hi+(x.lo-slack) == x.hi
}
