package server

import (
	"maps"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/strobe/strobe/server/session"
)

// handler answers a request, or returns why not.
type handler func(http.ResponseWriter, *http.Request) error

// methods is the handlers of one route, by HTTP method.
type methods map[string]handler

func (s *Server) routes(page http.Handler) http.Handler {
	mux := http.NewServeMux()
	for path, m := range map[string]methods{
		"/api/sessions":              {http.MethodPost: s.create},
		"/api/sessions/{id}":         {http.MethodDelete: s.inRoom(editAccess, s.delete)},
		"/api/sessions/{id}/bench":   {http.MethodGet: s.inRoom(viewAccess, s.getBench), http.MethodPut: s.inRoom(editAccess, s.putBench)},
		"/api/sessions/{id}/history": {http.MethodGet: s.inRoom(viewAccess, getHistory)},
		"/api/sessions/{id}/links":   {http.MethodGet: s.inRoom(editAccess, s.getLinks)},
		"/api/sessions/{id}/keys":    {http.MethodPost: s.inRoom(editAccess, s.replaceKeys)},
		"/api/sessions/{id}/live":    {http.MethodGet: s.live},
		"/api/sessions/{id}/files/{hash}": {
			http.MethodGet: s.inRoom(viewAccess, s.getFile), http.MethodHead: s.inRoom(viewAccess, s.headFile), http.MethodPut: s.inRoom(editAccess, s.putFile),
		},
		"/api/": nil,
	} {
		mux.HandleFunc(path, func(w http.ResponseWriter, r *http.Request) {
			if err := s.api(w, r, m); err != nil {
				s.writeRefusal(w, err)
			}
		})
	}
	mux.HandleFunc("GET /healthz", s.health)
	mux.Handle("GET /metrics", promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{}))
	mux.Handle("/", page)
	return s.underPrefix(mux)
}

// api checks a request's origin, rate and method, and then calls the route's handler.
func (s *Server) api(w http.ResponseWriter, r *http.Request, m methods) error {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Content-Security-Policy", "default-src 'none'")
	if !s.allowsOrigin(r) {
		return refuse(http.StatusForbidden, "", "pages of that origin may not use this server; see --public-url and --allow-origin")
	}
	if origin := r.Header.Get("Origin"); origin != "" {
		header.Set("Access-Control-Allow-Origin", origin)
	}
	if wait := s.requests.take(s.clientAddress(r)); wait > 0 {
		return refuse(http.StatusTooManyRequests, "", "over the limit of %d requests a second", s.config.MaxRate).after(wait)
	}
	if h := m[r.Method]; h != nil {
		return h(w, r)
	}
	if m == nil {
		return refuse(http.StatusNotFound, "", "there is no such route")
	}
	allowed := strings.Join(slices.Sorted(maps.Keys(m)), ", ")
	header.Set("Allow", allowed)
	if r.Method != http.MethodOptions {
		return refuse(http.StatusMethodNotAllowed, "", "this route takes %s", allowed)
	}
	header.Set("Access-Control-Allow-Methods", allowed)
	header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type")
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (s *Server) health(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	if err := s.store.Check(r.Context()); err != nil {
		s.writeRefusal(w, err)
		return
	}
	writeJSON(w, http.StatusOK, map[string]string{"status": "ok"})
}

// countRefusal turns an error that is about to be sent to a user into a refusal, and counts it in the metrics.
func (s *Server) countRefusal(err error) *refusal {
	r := s.refusalFor(err)
	s.metrics.refusals.WithLabelValues(strconv.Itoa(r.status)).Inc()
	return r
}

func (s *Server) writeRefusal(w http.ResponseWriter, err error) {
	r := s.countRefusal(err)
	if r.wait > 0 {
		w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(r.wait.Seconds()))))
	}
	if r.status == http.StatusUnauthorized {
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	writeJSON(w, r.status, r)
}

func writeJSON(w http.ResponseWriter, status int, v any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(session.Encode(v), '\n')) // The write fails only if the client has disconnected.
}
