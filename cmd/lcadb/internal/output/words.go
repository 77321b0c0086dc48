package output

import "fmt"

// Count returns a number with its noun, such as "1 edge" or "2 edges".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// SizeUnits are the letters for the powers of 1,024, from the first.
const SizeUnits = "KMGT"

// Size returns a number of bytes for people to read, such as "1.5 MiB".
func Size(size int64) string {
	if size < 1024 {
		return fmt.Sprintf("%d B", size)
	}
	n := float64(size) / 1024
	unit := 0
	for n >= 1024 && unit < len(SizeUnits)-1 {
		n /= 1024
		unit++
	}
	return fmt.Sprintf("%.1f %ciB", n, SizeUnits[unit])
}
