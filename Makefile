VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
GOLANGCI_LINT ?= golangci-lint

.PHONY: build run test lint bench clean

build: ## Write bin/strobe, with the page inside it.
	go run ./web/build
	go build -ldflags "-X main.version=$(VERSION)" -o bin/strobe ./cmd/strobe

run: build ## Serve the page, and print its URL.
	bin/strobe serve

test: ## Run every test. Those that need Chromium skip without it.
	go test -timeout 14m ./...

lint: ## Needs golangci-lint and npm.
	$(GOLANGCI_LINT) run ./...
	GOOS=js GOARCH=wasm $(GOLANGCI_LINT) run ./wasm/... ./internal/render/... ./internal/workbench/... ./internal/session/...
	cd web && npm ci --no-audit --no-fund && npx biome ci --error-on-warnings . && npx tsc --noEmit

bench: ## Strobe's speed beside its peers'. ONLY=stream runs one section.
	go run ./speed $(ONLY)

clean:
	rm -rf bin web/dist/*
