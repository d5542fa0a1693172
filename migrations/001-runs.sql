-- Columns that end in _json hold JSON text, which replies include as it is. That keeps key order,
-- and carries NUL and lone surrogates as escapes. The large ones come last, so that reading the
-- others never walks a row's overflow pages.
CREATE TABLE runs (
  -- Ids sort by time of creation, so they also serve as the order of lists and as cursors.
  id TEXT NOT NULL PRIMARY KEY,
  status TEXT NOT NULL,
  language TEXT NOT NULL,
  session_id TEXT,
  script_id TEXT,
  script_version INTEGER,
  customer_id TEXT,
  -- Milliseconds since 1970.
  created_at INTEGER NOT NULL,
  finished_at INTEGER,
  usage_json TEXT NOT NULL,
  error_json TEXT NOT NULL,
  display_json TEXT NOT NULL,
  source_json TEXT NOT NULL,
  input_json TEXT NOT NULL,
  value_json TEXT NOT NULL,
  output_json TEXT NOT NULL
) STRICT;

CREATE INDEX runs_by_status ON runs (status, id);

-- Partial, so that a run pays only for the links it has.
CREATE INDEX runs_by_session ON runs (session_id, id) WHERE session_id IS NOT NULL;
CREATE INDEX runs_by_script ON runs (script_id, id) WHERE script_id IS NOT NULL;
CREATE INDEX runs_by_customer ON runs (customer_id, id) WHERE customer_id IS NOT NULL;
