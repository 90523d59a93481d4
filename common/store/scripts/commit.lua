#!lua
-- The one step that closes a task: stores its fragment and queues its new children. After the
-- fixed arguments come the chunks of leaves, then each child's id, share and record.
-- Returns 1 if the fragment is stored, also if it was by an earlier try whose reply was lost.
local job, task, worker, spent, session, earlier, plan_id, plan, entry, nodes,
  alone, size, core_use, chunks = unpack(ARGV, 1, 14)
local key, first_child = JOB:format(job), 15 + chunks

local stored = tonumber(call('HGET', SESSIONS:format(job), session)) or 0
if stored == earlier + 1 then return 1 end

-- A fragment refers to the earlier ones of its session, and means something only under its plan.
-- A server that lost its last writes may have neither.
-- Once the core is used up, readers count on every fragment to stand alone, and before on none to.
local state, job_plan, open, core, backlog_limit =
  unpack(call('HMGET', key, 'state', 'plan', 'open', 'core', 'room'))
local must_stand_alone = core and tonumber(core) <= 0
local share = tonumber(call('HGET', TASKS:format(job), task))
if not state or state == 'deleted' or not share or not tonumber(open)
  or call('HEXISTS', OPEN:format(job), task) == 0
  or must_stand_alone ~= (alone == '1')
  or stored ~= tonumber(earlier)
  or job_plan ~= (plan == '' and plan_id or '') then
  return 0
end

if plan ~= '' then
  call('HSET', INPUTS:format(job), 'plan', plan)
  call('HSET', key, 'plan', plan_id)
end
call('HSET', SESSIONS:format(job), session, stored + 1)
call('RPUSH', LOG:format(job), entry)
if nodes ~= '' then call('HSET', NODES:format(job), task, nodes) end
for i = 15, first_child - 1 do call('SADD', LEAVES:format(job, task), ARGV[i]) end

call('HDEL', OPEN:format(job), task)
call('HDEL', LOSSES:format(job), task)
if must_stand_alone then  -- No later fragment can name this task.
  call('HDEL', TASKS:format(job), task)
  call('HINCRBY', key, 'tasks', -1)
elseif core then
  call('HSET', key, 'core', ('%d'):format(core - core_use))
end
call('DEL', rq_job(job, task))
if not end_lease(job, lease_of(task, worker)) then unqueue(job, task) end

-- Backwards, so that the first child ends up at the front.
local added, gained = 0, share
for i = #ARGV - 2, first_child, -3 do
  local child, part = ARGV[i], share * ARGV[i + 1]
  if call('HSETNX', TASKS:format(job), child, part) == 1 then
    call('HSET', OPEN:format(job), child, ARGV[i + 2])
    if is_live(state) then enqueue(job, child) end
    added, gained = added + 1, gained - part
  end
end

charge(job, spent)
call('HINCRBY', key, 'done', 1)
call('HINCRBY', key, 'tasks', added)
call('HINCRBYFLOAT', key, 'progress', math.max(gained, 0))
call('HINCRBY', key, 'open', added - 1)
if backlog_limit then
  call('RPUSH', BACKLOG:format(job), task .. ':' .. size)
  if call('HINCRBY', key, 'stock', size) > tonumber(backlog_limit) then throttle(job) end
end
advance(job)
if call('EXISTS', WORKER:format(worker)) == 1 then
  call('HINCRBY', WORKER:format(worker), 'successful_job_count', 1)
end
return 1
