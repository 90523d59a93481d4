-- Work stealing: the server tells busy workers to hand back their tasks, so none has to ask.

local function idle_workers(time)
  return call('ZCOUNT', IDLE, time - 4000, '+inf')
end

-- The message names the task, since the worker may have gone on to another by then.
local function tell(job, lease)
  local task, worker = lease:match('^(%x*):(.*)')
  if call('ZREM', BUSY:format(job), lease) == 0 then return end
  call('RPUSH', INBOX:format(worker), RQ_ID:format(job, task))
  call('PEXPIRE', INBOX:format(worker), 5000)
end

local function tell_all(job)
  for _, lease in ipairs(call('ZRANGE', BUSY:format(job), 0, -1)) do tell(job, lease) end
end

local function end_leases(job)
  tell_all(job)
  for _, lease in ipairs(call('ZRANGE', LEASES:format(job), 0, -1)) do end_lease(job, lease) end
end

-- Steals from so many workers of a job, those with the largest tasks first. Returns how many.
local function steal_from(job, wanted, time)
  local leases = call('ZRANGE', BUSY:format(job), 0, wanted - 1, 'REV')
  for _, lease in ipairs(leases) do
    tell(job, lease)
    call('ZADD', VICTIMS, time, RQ_ID:format(job, lease))
    call('PEXPIRE', VICTIMS, 5000)
  end
  return #leases
end

-- Steals from one busy worker for every four idle ones that have no task waiting, nor one on its
-- way: a worker hands back several tasks.
local function feed_idle(time)
  local idle = idle_workers(time)
  if idle == 0 then return end
  local wanted = math.ceil((idle - call('LLEN', QUEUE) - call('LLEN', INTERMEDIATE)) / 4)
    - call('ZCOUNT', VICTIMS, time - 1000, '+inf')
  for _, job in ipairs(wanted > 0 and call('ZRANGE', SERVED, 0, -1) or {}) do
    -- Workers are idle for a reason while a job is throttled.
    if not is_throttled(job) then wanted = wanted - steal_from(job, wanted, time) end
    if wanted == 0 then return end
  end
end

-- For a task that should not wait its turn: frees a worker of the most served job, if none is idle.
local function make_way()
  local time = now()
  if idle_workers(time) > 0 then return end
  for _, job in ipairs(call('ZRANGE', SERVED, 0, 15, 'REV')) do
    if steal_from(job, 1, time) == 1 then return end
  end
end
