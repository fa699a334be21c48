VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
GOLANGCI_LINT ?= golangci-lint
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)

prefix = $(DESTDIR)$(PREFIX)
bash_completion = share/bash-completion/completions/strobe
zsh_completion = share/zsh/site-functions/_strobe
fish_completion = share/fish/vendor_completions.d/strobe.fish

.PHONY: build run test golden generate test-install lint bench recording dist install uninstall clean

build: ## Write bin/strobe, with the page and the manual inside it.
	go run ./web/build
	go build -ldflags "-X main.version=$(VERSION)" -o bin/strobe ./cmd/strobe

run: build ## Serve the page, and print its URL.
	bin/strobe serve

# The linter runs vet, so the tests do not: vet would check every dependency again.
# TestInstalled… belong to test-install.
test: ## Run the tests, and list those that skipped. With CI=true a skip fails. LEAVE_OUT=regexp leaves tests out by name.
	go run ./tools/testreport -vet=off -timeout 18m -skip '^TestInstalled$(if $(LEAVE_OUT),|$(LEAVE_OUT))' ./...

golden: ## Rewrite the golden files: the hash, transfers and findings of every example.
	go test -vet=off -count=1 ./run -run Golden -rewrite

generate: ## Rewrite the TypeScript types of the page's commands and sections.
	go test -vet=off -count=1 ./wasm/page -run Generated -rewrite

test-install: ## Try this machine's binary from dist, and one from `go install` of HEAD, in Chromium. It takes minutes.
	$(MAKE) dist TARGETS=$$(go env GOOS)/$$(go env GOARCH)
	go test -count=1 -timeout 60m -v ./internal/browsertest -run Installed -installed

# Given the flags that the wasm module was built with, the linter reuses that build's cache.
lint: web/node_modules ## Needs golangci-lint and npm.
	$(GOLANGCI_LINT) run ./...
	GOFLAGS="$$(go env GOFLAGS) $$(go run ./web/build -flags)" GOOS=js GOARCH=wasm $(GOLANGCI_LINT) run ./wasm/... ./render/... ./internal/workbench/... ./server/session/...
	cd web && npx biome ci --error-on-warnings . && npx tsc --noEmit

web/node_modules: web/package-lock.json
	cd web && npm ci --no-audit --no-fund
	touch $@

bench: build ## Strobe's speed beside its peers'. ONLY=stream runs one section. BESIDE=path measures another strobe binary too.
	go run ./tools/speed -beside "$(BESIDE)" $(ONLY)

recording: ## Rewrite the README's animation. It needs chromium, or CHROMIUM=path.
	go run ./web/build -quick
	go run ./tools/recording web/dist assets/recording.gif

dist: ## Write a release into dist. TARGETS="linux/arm64 darwin/arm64" builds only those.
	go run ./web/build -release
	go run ./tools/packaging -version "$(VERSION)" $(TARGETS)

install: build ## Put the binary and its completions under PREFIX.
	mkdir -p $(foreach folder,bin $(dir $(bash_completion) $(zsh_completion) $(fish_completion)),"$(prefix)/$(folder)")
	install -m 755 bin/strobe "$(prefix)/bin/strobe"
	bin/strobe completion bash > "$(prefix)/$(bash_completion)"
	bin/strobe completion zsh > "$(prefix)/$(zsh_completion)"
	bin/strobe completion fish > "$(prefix)/$(fish_completion)"
	@case ":$$PATH:" in *":$(PREFIX)/bin:"*) ;; *) echo "Add $(PREFIX)/bin to your PATH." ;; esac

uninstall:
	rm -f $(foreach file,bin/strobe $(bash_completion) $(zsh_completion) $(fish_completion),"$(prefix)/$(file)")

clean:
	rm -rf bin dist web/dist/*
