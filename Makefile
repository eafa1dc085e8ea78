# Tools are pinned, and built into bin/tools on first use.
LINT     := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
GEN_GO   := google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GEN_GRPC := google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
APIDIFF  := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
TOOLS    := $(CURDIR)/bin/tools

MODULE  := github.com/ringgroom/ringgroom
SYSTEMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

# The solvers' tests of threads and of stopping. Their others take minutes under the race detector.
CONCURRENT := Threads|Time|Stop|Interrupt|Huge

TESTFLAGS ?=
FUZZTIME  ?= 1m

.PHONY: build run install plugins dist test race fuzz bench lint api api-snapshot proto clean

build: ## bin/ringgroom
	CGO_ENABLED=0 go build -o bin/ringgroom ./host/cmd/ringgroom

run: build ## plan an example
	bin/ringgroom plan examples/metro.csv --ring blsr2 --line OC-48 --tributary OC-3

install: ## ringgroom, into Go's bin directory
	CGO_ENABLED=0 go install ./host/cmd/ringgroom

plugins: ## each built-in algorithm as a program of its own, for --plugin-dir bin/plugins
	CGO_ENABLED=0 go build -o bin/plugins/ $(wildcard ./plugins/*/ringgroom-plugin-*)

dist: build ## an archive for each of SYSTEMS, in bin/dist; needs git, tar and zip
	.ci/dist $(SYSTEMS)

test: ## uncached, since some tests build the programs that they run
	go test -count=1 $(TESTFLAGS) ./...

race: ## the packages that share state between goroutines; needs a C compiler
	CGO_ENABLED=1 go test -race -count=1 $(TESTFLAGS) ./host ./host/internal/supervise ./sdk \
		./host/cmd/ringgroom/internal/study ./plugins/internal/overlap
	CGO_ENABLED=1 go test -race -count=1 $(TESTFLAGS) -run '$(CONCURRENT)' ./plugins/search ./plugins/branchbound

fuzz: ## each fuzz target for FUZZTIME
	@set -e; for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) $$package; \
		done; \
	done

bench: ## on generated data, one package at a time
	go test -p 1 -run '^$$' -bench . -benchmem ./...

lint: ## needs flake8 and mypy for the Python example
	go build ./...
	go vet ./...
	GOBIN='$(TOOLS)' go install $(LINT)
	'$(TOOLS)/golangci-lint' run ./...
	cd examples/python-plugin && flake8 && mypy

api: ## fails if the exported API would break a program written for the last release
	GOBIN='$(TOOLS)' go install $(APIDIFF)
	@broken=$$('$(TOOLS)/apidiff' -m -incompatible .ci/released.api $(MODULE) 2>&1 | grep -v '^Ignoring internal'); \
		echo "$${broken:-the API is compatible}"; test -z "$$broken"

api-snapshot: ## makes this commit the release that api compares with
	GOBIN='$(TOOLS)' go install $(APIDIFF)
	GOFLAGS='-trimpath -buildvcs=false' '$(TOOLS)/apidiff' -m -w .ci/released.api $(MODULE)

proto: ## regenerate sdk/internal/wire; needs protoc
	GOBIN='$(TOOLS)' go install $(GEN_GO)
	GOBIN='$(TOOLS)' go install $(GEN_GRPC)
	PATH="$(TOOLS):$$PATH" protoc -I sdk plugin.proto \
		--go_out=paths=source_relative:sdk/internal/wire --go-grpc_out=paths=source_relative:sdk/internal/wire

clean:
	rm -rf bin
