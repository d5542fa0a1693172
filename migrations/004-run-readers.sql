-- The customer whose keys may read the run. That is customer_id, but for runs of an admin's unshared
-- script. It is kept here because the script may since have been shared or deleted.
ALTER TABLE runs ADD COLUMN reader_id TEXT;

CREATE INDEX runs_by_reader ON runs (reader_id, id) WHERE reader_id IS NOT NULL;
