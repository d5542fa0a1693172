-- Each entity has a table named after its collection, with a column for each field of its
-- description in server/entities. Objects are JSON text, and times are milliseconds since 1970.
-- `position` orders lists and is their cursor, so it is never used twice.
CREATE TABLE customers (
  position INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  version INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  name TEXT NOT NULL,
  email TEXT,
  address TEXT,
  notes TEXT,
  attributes TEXT NOT NULL
) STRICT;

CREATE TABLE scripts (
  position INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  version INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  name TEXT NOT NULL,
  customer_id TEXT REFERENCES customers (id) ON DELETE CASCADE,
  shared INTEGER NOT NULL CHECK (NOT shared OR customer_id IS NULL),
  writes INTEGER NOT NULL,
  language TEXT NOT NULL,
  limits TEXT NOT NULL,
  description TEXT,
  source TEXT NOT NULL
) STRICT;

-- A unique index treats nulls as all different, and the admins are one owner.
CREATE UNIQUE INDEX scripts_by_name ON scripts (ifnull(customer_id, ''), name);
CREATE INDEX scripts_by_customer ON scripts (customer_id);
CREATE INDEX scripts_by_sharing ON scripts (shared);

-- A copy of a script's row as each change left it, the latest included.
CREATE TABLE script_versions (
  id TEXT NOT NULL REFERENCES scripts (id) ON DELETE CASCADE,
  version INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  name TEXT NOT NULL,
  customer_id TEXT,
  shared INTEGER NOT NULL,
  writes INTEGER NOT NULL,
  language TEXT NOT NULL,
  limits TEXT NOT NULL,
  description TEXT,
  source TEXT NOT NULL,
  PRIMARY KEY (id, version)
) STRICT;

CREATE TABLE keys (
  position INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  version INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  name TEXT NOT NULL,
  customer_id TEXT REFERENCES customers (id) ON DELETE CASCADE,
  prefix TEXT NOT NULL
) STRICT;

CREATE INDEX keys_by_customer ON keys (customer_id);

-- Apart from keys, so that nothing which reads a key can show its digest.
CREATE TABLE key_digests (
  digest TEXT NOT NULL PRIMARY KEY,
  key_id TEXT NOT NULL UNIQUE REFERENCES keys (id) ON DELETE CASCADE
) STRICT, WITHOUT ROWID;

-- Search indexes, by `position`. The server splits and folds the words, so the tokenizer has only
-- spaces to find. A prefix of an indexed length is read lazily; any other gathers all its matches.
CREATE VIRTUAL TABLE customers_search USING fts5 (
  words, content = '', contentless_delete = 1, detail = none, tokenize = ascii,
  prefix = '1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16'
);
CREATE VIRTUAL TABLE scripts_search USING fts5 (
  words, content = '', contentless_delete = 1, detail = none, tokenize = ascii, prefix = '1 2 3'
);
CREATE VIRTUAL TABLE keys_search USING fts5 (
  words, content = '', contentless_delete = 1, detail = none, tokenize = ascii, prefix = '1 2 3'
);

-- Triggers, since a cascade deletes rows too.
CREATE TRIGGER forget_customer AFTER DELETE ON customers BEGIN
  DELETE FROM customers_search WHERE rowid = old.position;
END;
CREATE TRIGGER forget_script AFTER DELETE ON scripts BEGIN
  DELETE FROM scripts_search WHERE rowid = old.position;
END;
CREATE TRIGGER forget_key AFTER DELETE ON keys BEGIN
  DELETE FROM keys_search WHERE rowid = old.position;
END;

ALTER TABLE sessions ADD COLUMN customer_id TEXT;
ALTER TABLE sessions ADD COLUMN writes INTEGER NOT NULL DEFAULT 0;

CREATE INDEX sessions_by_customer ON sessions (customer_id, id) WHERE customer_id IS NOT NULL;
