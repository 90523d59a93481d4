"""The name of every Redis key that Cofactor touches. docs/storage.md says what each holds.

The Lua scripts get each of these constants under the same name, and fill in `%s` alike.
"""

JOBS = "cofactor:jobs"
SERVED = "cofactor:served"
LOST = "cofactor:lost"
CREWS = "cofactor:crews"

# Of one job.
JOB = "cofactor:job:%s"
INPUTS = JOB + ":inputs"
TASKS = JOB + ":tasks"
OPEN = JOB + ":open"
QUEUED = JOB + ":queued"
LEASES = JOB + ":leases"
BUSY = JOB + ":busy"
LOSSES = JOB + ":losses"
SESSIONS = JOB + ":sessions"
LOG = JOB + ":log"
NODES = JOB + ":nodes"
LEAVES = JOB + ":leaves:%s"
THROTTLED = JOB + ":held"
BACKLOG = JOB + ":stock"
READER = JOB + ":reader"
PARTS = JOB + ":parts"
SLOTS = JOB + ":seats"
COUNTS_CHANNEL = JOB + ":counts:%s"

MOVE = "f" * 32
"""The id of the task that moves a job's fragments to its archive."""

# RQ's, for Cofactor's one queue. What RQ calls a job is a task here.
QUEUE_NAME = "cofactor"
QUEUES = "rq:queues"
QUEUE = "rq:queue:" + QUEUE_NAME
INTERMEDIATE = QUEUE + ":intermediate"
IDLE = QUEUE + ":idle"
VICTIMS = QUEUE + ":called"
SUSPENDED = "rq:suspended"
STARTED = "rq:wip:" + QUEUE_NAME
ALL_WORKERS = "rq:workers"
WORKERS = "rq:workers:" + QUEUE_NAME
WORKER = "rq:worker:%s"
INBOX = WORKER + ":inbox"
RQ_JOB = "rq:job:%s"
RQ_ID = "cofactor-%s-%s"
RQ_ID_PATTERN = "^cofactor%-(%x+)%-(%x+)$"
