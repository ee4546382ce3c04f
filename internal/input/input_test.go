package input

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
)

func TestAllOfASourceCanBeReadAfterAPeek(t *testing.T) {
	const content = "0123456789"
	sources := map[string]Source{"memory": Bytes("a", []byte(content)), "stream": Stream("-", strings.NewReader(content))}
	if runtime.GOOS != "windows" {
		from, to, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		defer from.Close()
		fmt.Fprint(to, content)
		to.Close()
		sources["a pipe with a path"] = Path(fmt.Sprint("/dev/fd/", from.Fd()))
	}
	for name, source := range sources {
		head, whole, err := Peek(source, 4)
		if err != nil || string(head) != content[:4] {
			t.Fatalf("%s starts with %q: %v", name, head, err)
		}
		if all, err := Read(whole, MaxFileBytes); err != nil || string(all) != content {
			t.Errorf("%s holds %q: %v", name, all, err)
		}
	}
}
