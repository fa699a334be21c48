package server

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// This file works out, behind a proxy or not, where a request was sent and who sent it.

// parseSite reads a flag's URL, and gives its path a final slash.
func parseSite(flag, text string) (*url.URL, error) {
	u, err := url.Parse(text)
	if err != nil || !isSiteURL(u) {
		return nil, fmt.Errorf("%s must be an http or https URL with no user, query or fragment, such as https://example.org", flag)
	}
	// A browser leaves the usual port out of its origin.
	u.Host = strings.TrimSuffix(strings.ToLower(u.Host), map[string]string{"http": ":80", "https": ":443"}[u.Scheme])
	u.Path, u.RawPath = strings.TrimRight(u.Path, "/")+"/", ""
	return u, nil
}

// isSiteURL reports whether u is an http or https URL with a host, and with no user, query or fragment.
func isSiteURL(u *url.URL) bool {
	isHTTP := u.Scheme == "http" || u.Scheme == "https"
	hasExtras := u.User != nil || u.RawQuery != "" || u.Fragment != ""
	return isHTTP && u.Host != "" && !hasExtras
}

func originOf(u *url.URL) string { return u.Scheme + "://" + u.Host }

// checkURLs checks the public URL and the origins, and rewrites each origin in the form that browsers send.
func (s *Server) checkURLs() (err error) {
	s.config.Origins = slices.Clone(s.config.Origins)
	for i, origin := range s.config.Origins {
		if origin == "*" {
			continue
		}
		u, err := parseSite("--allow-origin", origin)
		if err != nil {
			return err
		}
		s.config.Origins[i] = originOf(u)
	}
	if s.config.PublicURL != "" {
		if s.public, err = parseSite("--public-url", s.config.PublicURL); err == nil {
			s.config.Origins = append(s.config.Origins, originOf(s.public))
		}
	}
	return err
}

// forwarded is the first value of a proxy's header X-Forwarded-name.
func forwarded(r *http.Request, name string) string {
	first, _, _ := strings.Cut(r.Header.Get("X-Forwarded-"+name), ",")
	return strings.TrimSpace(first)
}

// pageURL is the URL of the page. The headers need no trust here: they change only the answer to their own request.
func (s *Server) pageURL(r *http.Request) string {
	if s.public != nil {
		return s.public.String()
	}
	u := url.URL{Scheme: "http", Host: cmp.Or(forwarded(r, "Host"), r.Host), Path: "/"}
	if forwarded(r, "Proto") == "https" {
		u.Scheme = "https"
	}
	if prefix := strings.Trim(forwarded(r, "Prefix"), "/"); prefix != "" {
		u.Path += prefix + "/"
	}
	return u.String()
}

// allowsOrigin reports whether a request comes from a page that may use the API, or from no page.
func (s *Server) allowsOrigin(r *http.Request) bool {
	origin := strings.ToLower(r.Header.Get("Origin"))
	if origin == "" || slices.Contains(s.config.Origins, origin) || slices.Contains(s.config.Origins, "*") {
		return true
	}
	_, host, _ := strings.Cut(origin, "://")
	return host != "" && (strings.EqualFold(host, r.Host) || strings.EqualFold(host, forwarded(r, "Host")))
}

// clientAddress is the address that rate limits count a request against. One IPv6 subscriber has a whole /64.
func (s *Server) clientAddress(r *http.Request) string {
	host, _, _ := net.SplitHostPort(r.RemoteAddr) // The listener wrote this address, so it is valid.
	if hops := strings.Join(r.Header.Values("X-Forwarded-For"), ","); s.config.TrustProxy && hops != "" {
		host = strings.TrimSpace(hops[strings.LastIndex(hops, ",")+1:]) // The client may have written all the others.
	}
	ip, _ := netip.ParseAddr(host) // All invalid addresses share one bucket.
	ip = ip.Unmap()
	if ip.Is6() {
		return netip.PrefixFrom(ip, 64).Masked().String()
	}
	return ip.String()
}

// underPrefix serves with and without the public URL's path, since proxies differ in whether they strip it.
func (s *Server) underPrefix(next http.Handler) http.Handler {
	if s.public == nil || s.public.Path == "/" {
		return next
	}
	prefix := strings.TrimSuffix(s.public.Path, "/")
	stripped := http.StripPrefix(prefix, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == prefix: // The page's relative URLs need the slash.
			http.Redirect(w, r, (&url.URL{Path: s.public.Path, RawQuery: r.URL.RawQuery}).String(), http.StatusTemporaryRedirect)
		case strings.HasPrefix(r.URL.Path, s.public.Path):
			stripped.ServeHTTP(w, r)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
