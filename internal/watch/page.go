package watch

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"path/filepath"
)

// A page from the disk may not fetch anything, but it may load a script beside it. So each run writes its page and then
// a short script, the news, that names the latest page. An open page loads the news every second.

//go:embed follow.js
var follow string

// News says which page is the latest.
type News struct {
	Page     string `json:"page"`              // its address, from the folder that the news is in
	Revision string `json:"revision"`          // a page of another revision gives way to it
	Problem  string `json:"problem,omitempty"` // why there is no newer page, although the line was saved
}

// NewsPath is where the news of a page is kept.
func NewsPath(page string) string { return page + ".watch.js" }

// Following returns a review page that follows the news at newsPath, and the news that announces it as the file at path.
func Following(page []byte, path, newsPath string) ([]byte, News) {
	content, script := sha256.Sum256(page), sha256.Sum256([]byte(follow))
	news := News{Page: address(path), Revision: hex.EncodeToString(content[:8])}
	// The page's policy comes before any text of a user's, and its last tag after all.
	policy := fmt.Appendf(nil, "script-src 'strict-dynamic' 'sha256-%s' ", base64.StdEncoding.EncodeToString(script[:]))
	page = bytes.Replace(page, []byte("script-src "), policy, 1)
	end := bytes.LastIndex(page, []byte("</body>"))
	return fmt.Appendf(page[:end:end], "<script data-news=\"%s\" data-revision=\"%s\">%s</script>\n%s",
		html.EscapeString(address(newsPath)), news.Revision, follow, page[end:]), news
}

func address(path string) string { return "./" + url.PathEscape(filepath.Base(path)) }

// Script returns the file that announces the news.
func (n News) Script() []byte {
	encoded, _ := json.Marshal(n) // it has only strings
	// The page says that it is UTF-8, and a script from the disk is read as its page is.
	return fmt.Appendf(nil, "followSave(%s);\n", encoded)
}
