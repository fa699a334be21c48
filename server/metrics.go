package server

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

type metrics struct {
	registry                          *prometheus.Registry
	created, edits, slow, storeErrors prometheus.Counter
	refusals                          *prometheus.CounterVec
	editSeconds                       prometheus.Histogram
}

func newMetrics(s *Server) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	auto := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return auto.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	auto.NewGaugeFunc(prometheus.GaugeOpts{Name: "strobe_clients", Help: "Open websockets."}, func() float64 {
		return float64(s.clients.Load())
	})
	auto.NewGaugeFunc(prometheus.GaugeOpts{Name: "strobe_sessions_open", Help: "Sessions held in memory."}, func() float64 {
		s.mu.Lock()
		defer s.mu.Unlock()
		return float64(len(s.rooms))
	})
	return &metrics{
		registry:    registry,
		created:     counter("strobe_sessions_created_total", "Sessions created."),
		edits:       counter("strobe_edits_total", "Edits stored by this server."),
		slow:        counter("strobe_slow_clients_total", "Clients dropped for not reading."),
		storeErrors: counter("strobe_store_errors_total", "Requests that failed in the store, a full disk included."),
		refusals: auto.NewCounterVec(prometheus.CounterOpts{
			Name: "strobe_refusals_total", Help: "Refused requests and messages, by their HTTP status or its equivalent.",
		}, []string{"status"}),
		editSeconds: auto.NewHistogram(prometheus.HistogramOpts{
			Name: "strobe_edit_seconds", Help: "From receiving an edit to having it stored and queued for clients.",
			Buckets: prometheus.ExponentialBuckets(0.00025, 2, 16),
		}),
	}
}
