# The everyday jobs. CONTRIBUTING.md says when to use each; .ci/run calls "make ci".
#
# LCADB_CORPUS names the folder of real inputs, and LCADB_LONG=1 adds the tests
# that take minutes.

LINT_VERSION := 2.15.0
GOBIN := $(or $(shell go env GOBIN),$(shell go env GOPATH)/bin)
LINT := $(GOBIN)/golangci-lint

# The other builds repeat the tests without the real inputs and the long mode.
PLAIN := LCADB_CORPUS= LCADB_LONG=

BENCH ?= .
PKG ?= ./...

.PHONY: help build install quick test race purego test32 cross stranger lint linter fmt tidy api bench lcabench ci
.NOTPARALLEL:

help: ## list the jobs
	@awk -F ':.*## ' '/^[a-z0-9]+:.*## / { printf "%-10s%s\n", $$1, $$2 }' Makefile

build: ## compile every package
	go build ./...

install: ## install the lcadb command
	go install ./cmd/lcadb

quick: ## run the quick tests, at small sizes
	go test -short ./...

test: ## run the tests
	go test ./...

race: ## run the concurrent tests under the race detector
	go test -race -run Concurrent ./db ./internal/store/boltfile

purego: ## run the tests without assembly
	$(PLAIN) go test -tags purego ./...

test32: ## run the tests as a 32-bit build
	$(PLAIN) .ci/test32 ./...

cross: export CGO_ENABLED := 0
cross: ## compile for every released system, and type-check its tests
	set -e; for goos in linux darwin windows; do for goarch in amd64 arm64; do \
		GOOS=$$goos GOARCH=$$goarch go build -trimpath ./...; \
	done; done
	GOOS=darwin GOARCH=arm64 go vet -trimpath ./...
	GOOS=windows GOARCH=amd64 go vet -trimpath ./...

stranger: ## install the last commit as a new user would, and run it
	.ci/stranger

lint: linter ## run golangci-lint on the code and the tests
	"$(LINT)" run ./...
	"$(LINT)" run .ci/testdata/stranger.go

linter:
	@test "$$("$(LINT)" version --short 2>/dev/null)" = $(LINT_VERSION) || \
		go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)

fmt: ## format the code
	gofmt -w .

tidy: ## check that go.mod and go.sum are tidy
	go mod tidy -diff

api: ## rewrite docs/api.txt from the code
	go test ./internal/testkit/api -update

bench: ## run benchmarks, as in: make bench PKG=./query BENCH=LCA
	go test -run '^$$' -bench '$(BENCH)' -benchmem $(PKG)

lcabench: linter ## check cmd/lcabench, which is a module of its own
	cd cmd/lcabench && go mod tidy -diff && go build -o /dev/null ./... && go test ./... && "$(LINT)" run ./...

ci: tidy build test race purego test32 cross stranger lint lcabench ## run every check
