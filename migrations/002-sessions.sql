CREATE TABLE sessions (
  id TEXT NOT NULL PRIMARY KEY,
  -- The key that made it, against whose cap it counts.
  owner TEXT NOT NULL,
  language TEXT NOT NULL,
  name TEXT,
  limits_json TEXT NOT NULL,
  revision INTEGER NOT NULL,
  -- Names the snapshot among all others, ever, so that runners can cache by it. Null without one.
  state_key TEXT,
  state_bytes INTEGER NOT NULL,
  -- Milliseconds since 1970.
  created_at INTEGER NOT NULL,
  last_used_at INTEGER NOT NULL
) STRICT;

CREATE INDEX sessions_by_last_use ON sessions (last_used_at);

-- Apart from sessions, so that touching or listing those never reads or rewrites a snapshot.
CREATE TABLE snapshots (
  session_id TEXT NOT NULL PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  bytes BLOB NOT NULL
) STRICT;

-- Makes checking the cap one lookup, however many sessions an owner has.
CREATE TABLE session_counts (
  owner TEXT NOT NULL PRIMARY KEY,
  count INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TRIGGER count_new_session AFTER INSERT ON sessions BEGIN
  INSERT INTO session_counts VALUES (new.owner, 1) ON CONFLICT DO UPDATE SET count = count + 1;
END;

CREATE TRIGGER count_deleted_session AFTER DELETE ON sessions BEGIN
  UPDATE session_counts SET count = count - 1 WHERE owner = old.owner;
END;

-- Idempotency keys. Each lasts as long as its run.
CREATE TABLE claims (
  run_id TEXT NOT NULL PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
  owner TEXT NOT NULL,
  key TEXT NOT NULL,
  -- A digest of the request that first came with the key.
  fingerprint TEXT NOT NULL,
  UNIQUE (owner, key)
) STRICT, WITHOUT ROWID;
