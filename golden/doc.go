// Package golden holds the expected data of each example line, and the test that compares a fresh build with it.
package golden
