-- What all scripts share. __init__.py puts the names of common/store/keys.py before it.
local call = redis.call

-- Milliseconds by the server's clock, the only one that all machines agree on.
local function now()
  local time = call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function is_live(state)
  return state == 'queued' or state == 'running'
end

local function is_throttled(job)
  return call('HEXISTS', JOB:format(job), 'held') == 1
end

-- How many entries have left the front of a job's log.
local function cut_of(job)
  return tonumber(call('HGET', JOB:format(job), 'cut')) or 0
end

local function rq_job(job, task)
  return RQ_JOB:format(RQ_ID:format(job, task))
end

-- Puts a task at the front of the queue, as a job that RQ's own tools can read.
-- While the job is throttled, its search waits in a list of its own.
local function enqueue(job, task)
  if task ~= MOVE and is_throttled(job) then return call('LPUSH', THROTTLED:format(job), task) end
  local data = '\148' .. cmsgpack.pack('cofactor.task') .. '\192'
    .. cmsgpack.pack({job, task}) .. '\128'
  call('HSET', rq_job(job, task), 'data', data, 'origin', QUEUE_NAME, 'status', 'queued',
    'timeout', -1, 'result_ttl', 0, 'description', 'task ' .. task .. ' of job ' .. job)
  call('LPUSH', QUEUED:format(job), task)
  call('LPUSH', QUEUE, RQ_ID:format(job, task))
end

local function unqueue(job, task)
  local id = RQ_ID:format(job, task)
  call('ZREM', LOST, id)
  call('LREM', QUEUED:format(job), 1, task)
  call('LREM', THROTTLED:format(job), 1, task)
  if call('LREM', INTERMEDIATE, 1, id) == 0 then call('LREM', QUEUE, 1, id) end
end

-- Takes all of a job's tasks off the queue, in one pass over it.
local function withdraw(job)
  local prefix = RQ_ID:format(job, '')
  for _, list in ipairs({INTERMEDIATE, QUEUE}) do
    local ids = call('LRANGE', list, 0, -1)
    call('DEL', list)
    for _, id in ipairs(ids) do
      if id:sub(1, #prefix) ~= prefix then call('RPUSH', list, id) end
    end
  end
  for _, id in ipairs(call('ZRANGE', LOST, 0, -1)) do
    if id:sub(1, #prefix) == prefix then call('ZREM', LOST, id) end
  end
  call('DEL', QUEUED:format(job), THROTTLED:format(job))
end

-- Makes a job one that workers serve. It starts level with the least served.
local function schedule(job)
  call('SADD', QUEUES, QUEUE)
  call('ZADD', SERVED, 'NX', call('ZRANGE', SERVED, 0, 0, 'WITHSCORES')[2] or 0, job)
end

-- The least served job that has a task in the queue, among those served less than `below`
-- and not in the set `closed`.
local function neediest(below, closed)
  for offset = 0, call('ZCARD', SERVED) - 1, 16 do
    for _, job in ipairs(call('ZRANGE', SERVED, '-inf', below, 'BYSCORE', 'LIMIT', offset, 16)) do
      if not (closed and closed[job]) and call('EXISTS', QUEUED:format(job)) == 1 then return job end
    end
  end
end

local function charge(job, milliseconds)
  return call('ZADD', SERVED, 'XX', 'INCR', milliseconds, job)
end

local function lease_of(task, worker)
  return task .. ':' .. worker
end

-- Whether the lease was still there to end.
local function end_lease(job, lease)
  call('ZREM', STARTED, RQ_ID:format(job, lease))
  call('ZREM', VICTIMS, RQ_ID:format(job, lease))
  call('ZREM', BUSY:format(job), lease)
  return call('ZREM', LEASES:format(job), lease) == 1
end
