//go:build !windows

package cli

// systemLocale is empty where the environment is the only setting.
func systemLocale() string { return "" }
