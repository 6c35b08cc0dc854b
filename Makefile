PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench

run: .venv/installed
	$(BIN)/pygeoportal serve config/samples --config config/samples.yml $(ARGS)

test: .venv/installed .venv/peer .venv/web-maps/installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

bench: .venv/installed .venv/peer
	$(BIN)/python -m benchmarks $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

# Stock pycsw, a peer in tests and benchmarks, needs an older SQLAlchemy than ours.
.venv/peer: | .venv/installed
	$(BIN)/python -m pip install --quiet --no-deps --target $@ "sqlalchemy>=1.4,<2" "psycopg2-binary>=2.9,<3"

# OpenLayers and MapLibre for the examples of docs/tiles.md, and axe-core. Without npm, their tests are skipped.
.venv/web-maps/installed: Makefile | .venv/installed
	if command -v npm >/dev/null; then \
		npm install --silent --prefix $(@D) --no-save --no-package-lock --no-audit --ignore-scripts \
			ol@10 maplibre-gl@5 axe-core@4 && touch $@; \
	fi

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
