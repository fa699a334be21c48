package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/server/session"
)

// linkKey finds the key in a session's link.
var linkKey = regexp.MustCompile(`[#&]k=\w+`)

func isLink(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, "http://") || strings.HasPrefix(name, "https://")
}

// fetchBench reads the bench of a session as it is now. Its errors never quote the link's key.
func fetchBench(ctx context.Context, catalogue parts.Catalogue, url string) (*bench.Bench, error) {
	link, err := session.ParseLink(url)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, link.API("/bench"), nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+link.Key)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }() // The body was only read.
	name := "session " + link.ID
	source, err := bench.Read(response.Body, name)
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		refusal := struct{ Error string }{http.StatusText(response.StatusCode)}
		_ = json.Unmarshal([]byte(source), &refusal) // A proxy's refusal is not JSON.
		return nil, fmt.Errorf("%s: the server answered %d, %.200q", name, response.StatusCode, refusal.Error)
	}
	return bench.ParseFrom(source, bench.Origin{File: name, Catalogue: catalogue}) // With no folder, the bench cannot name a file on this disk.
}
