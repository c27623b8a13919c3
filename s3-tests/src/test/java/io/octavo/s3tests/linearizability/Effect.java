package io.octavo.s3tests.linearizability;

/** What an operation did to a register, or learned of it. Values are numbers, and no two puts write the same. */
sealed interface Effect {
    long ABSENT = 0;

    /** Whether the operation can take effect while the register holds this. */
    boolean fits(long held);

    default long leaves(long held) {
        return held;
    }

    /** The value that the operation compares the register with, or {@link #ABSENT} if it compares nothing. */
    default long expected() {
        return ABSENT;
    }

    static String name(long value) {
        return value == ABSENT ? "nothing" : "#" + value;
    }

    /** A get, a head, or one key of a listing. */
    record Read(long expected) implements Effect {
        @Override
        public boolean fits(long held) {
            return held == expected;
        }

        @Override
        public String toString() {
            return "sees " + name(expected);
        }
    }

    /** A put, or a delete. */
    record Write(long value) implements Effect {
        @Override
        public boolean fits(long held) {
            return true;
        }

        @Override
        public long leaves(long held) {
            return value;
        }

        @Override
        public String toString() {
            return value == ABSENT ? "deletes" : "writes " + name(value);
        }
    }

    /** A put with If-Match, or with If-None-Match if it expects {@link #ABSENT}. */
    record Swap(long expected, long value) implements Effect {
        @Override
        public boolean fits(long held) {
            return held == expected;
        }

        @Override
        public long leaves(long held) {
            return value;
        }

        @Override
        public String toString() {
            return "writes " + name(value) + " over " + name(expected);
        }
    }

    /** A conditional put that got a 412. It says that the key exists, as a missing key gives If-Match a 404. */
    record Refusal(long expected) implements Effect {
        @Override
        public boolean fits(long held) {
            return held != expected && held != ABSENT;
        }

        @Override
        public String toString() {
            return expected == ABSENT ? "sees some value" : "sees a value other than " + name(expected);
        }
    }
}
