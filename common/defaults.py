"""The times and sizes that Cofactor runs by, each with its unit and its reason.

The limits of a format stand with that format, and the kernel has a table of its own.
"""

import os

# A worker's pace

SLICE = 0.02
"""Seconds of search between two looks at the clock, the stop flag and other workers' counts."""
CHECKPOINT = 10.0
"""Seconds that a task runs at most, and so the most work that a crash costs."""
FIRST_CHECKPOINT = 0.3
"""Seconds, for a job whose answers are wanted early. It grows with the job's age."""
GRACE_PER_WORKER, LONGEST_GRACE = 0.0003, 0.6
"""Seconds that a task runs undisturbed, for each busy worker: what a task costs the server."""
IDLE_WAIT = 3
"""Seconds that an idle worker blocks before it asks for work anew. After 4 it counts as gone."""
IDLE_GLANCE = 0.5
"""Seconds between two looks of an idle worker at its stop flag."""
INBOX_WAIT = 30
"""Seconds that a busy worker's wait for a call stays open. Only a cut link is found by its end."""
TURN = 1.0
"""Seconds that a task may run before it makes way for a job that has been served less."""
STOP_GRACE = 8.0
"""Seconds that stopping workers get to hand back their work. Docker kills after 10."""

# What a worker keeps between tasks

WARM_JOBS = 4
"""Jobs whose engines a worker keeps."""
COLD_AFTER = 60.0
"""Seconds of idleness after which a worker frees its engines."""
SWEEP_PERIOD = 1.0
"""Seconds between two looks for jobs that have ended, whose engines and caches are then freed."""
SHARED_CACHES = 8
"""Jobs that have a shared cache at one time. Any more get a cache in each worker."""

# Memory, and graphs that do not fit in it

MEMORY_SHARE = 0.5
"""Of the memory that a machine allows, for all of its workers together or for one reader."""
FIXED_MEMORY = 2 << 30
"""Bytes in place of `--memory` wherever the order of a list must be the same on every machine."""
FRAGMENT_BYTES = 32 << 20
"""Bytes at which a fragment is handed back at the latest. It bounds a value in Redis."""
LEAST_FRAGMENT_BYTES = 16 << 10
"""Bytes below which a fragment costs more to hand back than to find."""
FRAGMENT_SHARE, CORE_SHARE = 1 / 10, 1 / 16
"""Of `--memory`, for a fragment and for a core. Linked, they take six times their bytes."""
TRANSIT_BYTES = 8 * FRAGMENT_BYTES
"""Bytes of `--memory` that a cache leaves for fragments on their way, and at most half of it."""
LITTLE_SHARING, MUCH_SHARING = 0.1, 10
"""Solutions for each byte of a fragment. Queens have 0.02, and Latin squares from 0.04 to 1."""
CORE_STRETCH = 32
"""Times its usual size that a core may reach, if its fragments lie between those two."""
FRAGMENTS_IN_REDIS = 4
"""Full fragments that may wait for a reader or an archive before a job's workers wait too."""
BACKLOG_SHARE = 0.25
"""Of a server's maxmemory, the most that those fragments may take."""
LEAST_ANSWER_BYTES = 32 << 20
"""Bytes that an answer may take under any `--memory`. Python itself takes as much."""
ENTRY_BYTES = 512
"""Bytes that a fragment is reckoned to take besides its nodes and leaves."""
FEED_BYTES = 2 << 20
"""Bytes by which a stream's graph grows at least before it forgets what it has given."""
TALLY_NODES = 4096
"""Nodes by which a tally grows at least before it is summed up."""
SEGMENT_BYTES = 4 << 20
"""Bytes of fragments that a segment has at least."""
OUTLINE_BYTES = 256 << 10
"""Bytes above which an outline is left out of a part's index, and the fragment is read instead."""
READ_BYTES = 4 << 20
"""Bytes of a part or of a saved graph that are read at once."""
BOOKMARKS, BOOKMARK_BYTES = 32, 256 << 10
"""Places in a large answer that a reader can go back to, and the bytes that each may take."""
DIGITS = 20
"""Significant digits of a weighted count or a probability."""
MOST_DIGITS = 100_000
MOST_EXACT_DIGITS = 10_000_000
"""Of all weights together, where they are not rounded. Such a fraction takes hours to reduce."""
FAST_DIGITS = 24
"""Up to so many, the kernel's fast numbers nearly always settle them all."""
SECOND_LIMBS = 32
"""Of 64 bits each, for the try after one that left a digit open. Small formulas are then exact."""

SAMPLE_BYTES = 16 << 20
"""Bytes of draws that one pass over the segments makes. A change alters what a seed draws."""
LITERALS_AT_ONCE = 1 << 14
"""Literals that are made into Python lists at once."""

# Counts that workers send one another

CREW_SIZE = 2
"""Machines that keep a job in which each would compute most of what the others do."""
CREW_LEASE = 5.0
"""Seconds that a machine stays in a crew after it last saw such repetition."""
CREW_PERIOD = 0.25
"""Seconds between two reports of it."""
EXCHANGE_CIRCLE = 8
"""Workers that hear one another. Each message goes to all, so the cost grows as the square."""
EXCHANGE_SLICE = 0.005
"""Seconds between trades. What is found within one slice may be found twice."""
EXCHANGE_LONGEST_PAUSE = 4.0
"""Seconds between trades at most, while the counts are of no use."""
EXCHANGE_RETRY_PAUSE = 10.0
"""Seconds before a channel that failed is tried again."""

# Failures

LEASE = float(os.environ.get("COFACTOR_TEST_LEASE", "8"))
"""Seconds of silence after which a worker counts as dead. Only tests shorten it."""
REPAIR_PERIOD = LEASE / 8
"""Seconds between two looks for lost tasks."""
METRICS_AGE = 4.0
"""Seconds without a finished look after which the metrics say that Redis is down."""
MAX_LOSSES = 5
"""Times that a task may be lost, in ever shorter runs, before it is taken for the cause."""
DESERTED = 5
"""Repairs in a row with no worker alive, after which one who waits is told."""
SETTLE = 2.0
"""Seconds that the workers of a cancelled job are given to hand back what they have."""

# The archive

ARCHIVED_FRAGMENT_BYTES = 8 << 20
"""Bytes of a fragment at most. A part has about two, and a reader holds one part at a time."""
ARCHIVE_PATIENCE = 4 * LEASE
"""Seconds that a bucket may be out of reach before its job stops."""

# The server

CONNECT_TIMEOUT = 3.0
"""Seconds for making a connection."""
SILENCE = 10.0
"""Seconds without a reply after which a connection counts as cut."""
PIECE_BYTES = 64 << 10
"""Bytes that are sent at once. A link that takes longer than SILENCE for these counts as cut."""
START_PATIENCE = 10.0
"""Seconds that a service waits for its first contact. After that one it waits for ever."""
FIRST_RETRY, LAST_RETRY = 0.1, 2.0
"""Seconds between tries during an outage. They double from the one to the other."""
BATCH_ENTRIES = 1000
"""Entries of a job's log that are read at once."""
BATCH_BYTES = 16 << 20
"""Bytes of fragments that are read at once."""

# A job whose caller waits

INLINE_SECONDS = 0.4
"""Seconds of search before workers are started, which takes about as long again."""
INLINE_CHECKPOINT = 2.0
"""Seconds between two fragments at most, for a caller who streams them."""
UPDATE_INTERVAL = 0.2
"""Seconds between two updates at most."""

# The clusters that Cofactor starts

SERVER_SHARE = 0.5
"""The part of the usable memory that is the embedded server's `maxmemory`."""
MAX_DEATHS = 20
"""Deaths for each worker after which a temporary cluster gives up."""
LOCAL_LOG_BYTES = 10 << 20
"""Bytes of the local cluster's log at which it starts a new one."""
LOCAL_SILENCE = 20.0
"""Seconds that the local cluster may be silent. One on its way down is silent for a few."""
LOCAL_EXIT = 3.0
"""Seconds that its lock may outlast its processes. After that the holder is another machine."""

# Writing a list

PARALLEL_BYTES = 8 << 20
"""Bytes of a range of rows that are worth cutting in two, for another thread."""
PARALLEL_STEP = 0.05
"""Seconds that the threads write between two looks at the clock and at Ctrl-C."""
PARQUET_GROUP_ROWS, PARQUET_GROUP_BYTES = 1 << 20, 16 << 20
"""The most rows of a row group, and the most bytes that they take as bits."""
MOST_CLAUSES_ON_A_GRAPH = 8
"""Each is a pass that may double the graph, so more of them are left to a new search."""
ARROW_BATCH_CELLS = 1 << 22
"""In one batch of an Arrow stream. Turning more from rows to columns would miss the cache."""
PARQUET_COLUMNS = 64
"""Columns of a row group that pyarrow encodes at once."""

# The commands

PROGRESS_DELAY = 0.5
"""Seconds before progress is drawn. Most jobs are over by then, and rich is slow to import."""
PROGRESS_REFRESH = 0.1
"""Seconds between two drawings of the progress."""
WAIT_POLL = 0.25
"""Seconds between two looks at a job that `results` waits for."""
WATCH_REFRESH = 0.5
"""Seconds between two looks of `status --watch`."""
WRITE_GRACE = 1.0
"""Seconds after a timeout or Ctrl-C for writing what had been found by then."""
TOO_MUCH_FOR_A_TERMINAL, TOO_MUCH_FOR_A_FILE = 10**9, 10**11
"""Bytes of a list that earn a warning."""

FIRST_ROWS = 10_000
"""A stream whose reader is waiting is planned no further once a trial has found so many."""
MOST_LITERALS_TO_ADD_UP = 10**12
SECONDS_TO_ADD_UP = 2.0
"""The marginals of dropped variables come from the rows, if those take no longer than this."""
