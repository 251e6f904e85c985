-- The ledger that a team would write for itself.
CREATE TABLE accounts (
  id integer PRIMARY KEY,
  balance numeric NOT NULL DEFAULT 0,
  version bigint NOT NULL DEFAULT 0
);

CREATE TABLE transfers (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  key text COLLATE "C" NOT NULL UNIQUE,
  debited integer NOT NULL REFERENCES accounts,
  credited integer NOT NULL REFERENCES accounts,
  amount numeric NOT NULL CHECK (amount > 0),
  recorded_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE entries (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  transfer bigint NOT NULL REFERENCES transfers,
  account integer NOT NULL REFERENCES accounts,
  amount numeric NOT NULL
);

CREATE INDEX ON entries (account, id);
CREATE INDEX ON entries (transfer);

INSERT INTO accounts (id) SELECT generate_series(0, 49);

CREATE FUNCTION transfer(given_key text, payer integer, payee integer, paid numeric) RETURNS bigint AS $$
DECLARE
  made bigint;
BEGIN
  -- In the order of their ids, so that two transfers cannot deadlock.
  PERFORM 1 FROM accounts WHERE id IN (payer, payee) ORDER BY id FOR UPDATE;
  INSERT INTO transfers (key, debited, credited, amount) VALUES (given_key, payer, payee, paid)
    ON CONFLICT (key) DO NOTHING RETURNING id INTO made;
  IF NOT FOUND THEN
    RETURN (SELECT id FROM transfers WHERE key = given_key);
  END IF;
  UPDATE accounts SET balance = balance - paid, version = version + 1 WHERE id = payer;
  UPDATE accounts SET balance = balance + paid, version = version + 1 WHERE id = payee;
  INSERT INTO entries (transfer, account, amount) VALUES (made, payer, -paid), (made, payee, paid);
  RETURN made;
END
$$ LANGUAGE plpgsql;
