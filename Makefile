VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo development)
BUILD     = CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X github.com/lambdaloss/lambdaloss/internal/version.stamped=$(VERSION)"
LINT      = go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
APIDIFF   = go run golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
PYTHON   ?= python3
TARGETS  ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64

.PHONY: build test lint api validate validate-ci accuracy bench reproduce papers keys dist

build: ## bin/lambdaloss
	$(BUILD) -o bin/ ./cmd/lambdaloss

test: ## needs only Go
	go test ./...
	@test -n "$$SLURM_CONF" || echo "skipped the Slurm test: the test cluster is absent; .ci/with-slurm starts one"
	@command -v chromium >/dev/null || echo "skipped the browser test: chromium is absent"
	@test -d ../shared || echo "skipped the tests on other people's topology and demand files, which are not ours to distribute"
	@echo "skipped the Python package's tests: .ci/python runs them"

lint:
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	go build ./...
	go vet ./...
	$(LINT) run

api: ## the released Go API still stands
	for release in .ci/api-*.export; do \
		changes=$$($(APIDIFF) -m -incompatible $$release github.com/lambdaloss/lambdaloss 2>&1 | grep -v -e '^go: ' -e '^Ignoring internal'); \
		test -z "$$changes" || { echo "$$release: $$changes"; exit 1; }; \
	done

validate: ## coverage of the intervals, and the reference values at high precision
	go test ./validation -long -skip Accuracy -v -count=1 -timeout 0

validate-ci: ## the part of that which takes a few minutes
	go test ./validation -ci -run 'Coverage|Reference|Benchmark|Splitting|OrdinarySizes' -count=1 -timeout 30m

accuracy: ## every model's error on its grid
	go test ./validation -long -run Accuracy -v -count=1 -timeout 0

bench: build ## speed beside the baseline, and the models' times
	go run ./internal/bench
	go test -run '^$$' -bench 'Policy$$' -benchtime 200000x ./sim/network | grep ^Benchmark
	go test -run '^$$' -bench SupportedLoad -benchtime 1x ./sim/network | grep ^Benchmark
	@if $(PYTHON) -c 'import gymnasium' 2>/dev/null; then PYTHONPATH=python/src LAMBDALOSS_PROGRAM=bin/lambdaloss $(PYTHON) python/benchmark.py; \
	else echo "skipped Python's speed: $(PYTHON) lacks gymnasium; name another with PYTHON="; fi

reproduce: build ## results/papers
	scripts/reproduce bin/lambdaloss
	$(MAKE) papers

papers: ## docs/papers.md, from results/papers
	go test ./validation -run PapersPage -update

keys: ## the tables of docs/keys.md
	go test ./scenarios -run KeysPage -update

dist: ## static archives in dist/
	rm -rf dist
	set -e; for target in $(TARGETS); do \
		name=lambdaloss-$(VERSION)-$$target; \
		GOOS=$${target%-*} GOARCH=$${target#*-} $(BUILD) -o dist/$$name/ ./cmd/lambdaloss; \
		cp -R README.md LICENSE CITATION.cff docs examples dist/$$name/; \
		case $$target in \
			windows-*) (cd dist && zip -qr $$name.zip $$name);; \
			*) tar -C dist -czf dist/$$name.tar.gz $$name;; \
		esac; \
		rm -r dist/$$name; \
	done
