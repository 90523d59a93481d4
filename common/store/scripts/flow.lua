-- Backpressure, which keeps a job's fragments from filling the server; and the end of a job.

-- Queues tasks again in the order that they had: a search that is depth first keeps few open.
local function enqueue_all(job, tasks)
  for i = #tasks, 1, -1 do enqueue(job, tasks[i]) end
end

local function throttle(job)
  if call('HSETNX', JOB:format(job), 'held', 1) == 0 then return end
  local tasks = call('LRANGE', QUEUED:format(job), 0, -1)
  withdraw(job)
  enqueue_all(job, tasks)
end

local function unthrottle(job)
  if call('HDEL', JOB:format(job), 'held') == 0 then return end
  local tasks = call('LRANGE', THROTTLED:format(job), 0, -1)
  call('DEL', THROTTLED:format(job))
  enqueue_all(job, tasks)
end

local function conclude(job)
  call('HSET', JOB:format(job), 'state', 'done', 'ended', now())
  call('HDEL', JOB:format(job), 'error')
  call('ZREM', SERVED, job)
  end_leases(job)
end

-- After a task has closed: ends the job if none is left, or has its fragments moved if that is due.
local function advance(job)
  local key = JOB:format(job)
  local state, open, archive, backlog, backlog_limit =
    unpack(call('HMGET', key, 'state', 'open', 'archive', 'stock', 'room'))
  if not archive then return open == '0' and conclude(job) end
  local is_due = open == '0' or is_throttled(job)
    or (backlog_limit and tonumber(backlog) >= backlog_limit / 2)
  if not is_due then return end
  if call('HSETNX', OPEN:format(job), MOVE, 'move') == 0 then return end
  call('HINCRBY', key, 'open', 1)
  -- A stopped job whose last task still came in is done, as one without an archive would be.
  if open == '0' and not is_live(state) then
    state = 'running'
    call('HSET', key, 'state', state, 'limit', 0)
    call('HDEL', key, 'error', 'ended')
    schedule(job)
  end
  if is_live(state) then enqueue(job, MOVE) end
end
