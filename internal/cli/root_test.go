package cli

import (
	"strings"
	"testing"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newApp(nil, nil, nil, nil).rootCommand().Commands() {
		if !strings.Contains(cmd.Example, "cbtcdata "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
	}
}
