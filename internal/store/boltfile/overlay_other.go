//go:build !linux

package boltfile

func overlayBirth(string) int64 { return 0 }
