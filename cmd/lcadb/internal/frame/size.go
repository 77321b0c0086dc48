package frame

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/lcadb/lcadb/build"
	"github.com/lcadb/lcadb/cmd/lcadb/internal/output"
)

// A budget is the value of a flag that takes "off" or a size.
type budget build.Budget

func (b *budget) Type() string { return "SIZE" }

func (b *budget) String() string {
	switch build.Budget(*b) {
	case build.Default:
		return ""
	case build.Off:
		return "off"
	default:
		return output.Size(int64(*b))
	}
}

func (b *budget) Set(text string) error {
	size, ok := parseSize(text)
	switch {
	case strings.EqualFold(text, "off"), ok && size == 0:
		*b = budget(build.Off)
	case ok:
		*b = budget(size)
	default:
		return errors.New("give off, or a size such as 500000, 64M or 1.5G")
	}
	return nil
}

// parseSize reads a number of bytes, with or without a unit.
func parseSize(text string) (size int64, ok bool) {
	unit := strings.TrimLeft(text, "0123456789.")
	n, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	if err != nil {
		return 0, false
	}
	power, ok := parseUnit(strings.ToUpper(strings.TrimSpace(unit)))
	if !ok {
		return 0, false
	}
	n = math.Ldexp(n, 10*power)
	if n >= math.MaxInt64 {
		return 0, false
	}
	return int64(n), true
}

// parseUnit returns the power of 1,024 that a unit in upper case stands for.
// M, MB and MIB mean the same.
func parseUnit(unit string) (power int, ok bool) {
	if unit == "" || unit == "B" {
		return 0, true
	}
	power = strings.IndexByte(output.SizeUnits, unit[0]) + 1
	suffix := unit[1:]
	return power, power > 0 && (suffix == "" || suffix == "B" || suffix == "IB")
}
