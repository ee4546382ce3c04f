//go:build !linux && !darwin

package output

// This system cannot exchange two folders, so the journal alone guards them.

func (f folder) behindStandIn(_ []string, change func(folder) error) error { return change(f) }

func (f folder) clearStandIn() {}
