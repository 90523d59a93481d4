#!lua flags=allow-oom
-- Pops the next task and leases it to a worker, or else marks the worker as idle. Returns nothing,
-- the id of an RQ job that is not Cofactor's, the fields of a `Claim`, or 0 if the worker must
-- stand by: after `rq suspend`, or while the tasks that wait are for another crew.
local worker, lease_time = ARGV[1], tonumber(ARGV[2])
local time = now()
local closed = closed_to(worker, time)

local function show(state, job)
  local key = WORKER:format(worker)
  if call('EXISTS', key) == 1 then call('HSET', key, 'state', state, 'job', job) end
end

-- A lost task goes first, lest newer ones bury it. Then comes the least served job's next one.
local function out_of_turn()
  local lost = not next(closed) and call('ZPOPMAX', LOST)[1]
  if lost then return lost:match(RQ_ID_PATTERN) end
  local job = call('ZCARD', SERVED) > 1 and neediest('+inf', closed)
  return job, job and call('LINDEX', QUEUED:format(job), 0)
end

-- A worker that waits moves the front of the queue to the intermediate list, as RQ does. Any
-- worker may take it from there, so nothing is stranded if that one dies.
local function pop()
  local job, task = out_of_turn()
  if job then
    unqueue(job, task)
    return RQ_ID:format(job, task)
  end
  if next(closed) then return nil end
  return call('LPOP', INTERMEDIATE) or call('LPOP', QUEUE) or nil
end

local function stand_by(state)
  call('ZREM', IDLE, worker)
  show(state, '')
  return 0
end

if call('EXISTS', SUSPENDED) == 1 then return stand_by('suspended') end

for id in pop do
  local job, task = id:match(RQ_ID_PATTERN)
  if not job then return {id} end
  call('LREM', QUEUED:format(job), 1, task)
  local state, version, plan, eager, started, core =
    unpack(call('HMGET', JOB:format(job), 'state', 'version', 'plan', 'eager', 'started', 'core'))
  local record = call('HGET', OPEN:format(job), task)
  if is_live(state) and record then
    started = tonumber(started) or time
    call('HSET', JOB:format(job), 'state', 'running', 'started', started)
    call('ZADD', LEASES:format(job), time + lease_time, lease_of(task, worker))
    call('ZADD', STARTED, '+inf', lease_of(id, worker))
    call('HSET', RQ_JOB:format(id), 'status', 'started', 'worker_name', worker)
    call('ZREM', IDLE, worker)
    show('busy', job)
    if task ~= MOVE then
      local share = tonumber(call('HGET', TASKS:format(job), task)) or 0
      call('ZADD', BUSY:format(job), share, lease_of(task, worker))
    end
    feed_idle(time)
    local losses = tonumber(call('HGET', LOSSES:format(job), task)) or 0
    return {job, task, record, tonumber(version) or 0, plan or '', losses,
      eager == '1' and time - started or -1, core and tonumber(core) <= 0 and 1 or 0,
      call('ZCARD', STARTED)}
  end
end

if next(closed) then return stand_by('idle') end
call('ZADD', IDLE, time, worker)
call('PEXPIRE', IDLE, lease_time)
show('idle', '')
feed_idle(time)
return {}
