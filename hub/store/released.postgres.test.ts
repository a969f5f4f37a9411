// Runs the tests of released databases in the "postgres" project, where they open the PostgreSQL dumps.
import './released.test.ts';
