//go:build !windows

package locale

// systemLocale is empty where the environment is the only setting.
func systemLocale() string { return "" }
