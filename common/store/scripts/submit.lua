#!lua
-- Stores a new job and queues its first tasks. Each task is an id, a share and a record, which is
-- empty for one that the submitter has done itself.
local job, version, options, formula, plan, plan_id, eager, limit, progress,
  core, backlog_limit, archive = unpack(ARGV, 1, 12)
if call('EXISTS', JOB:format(job)) == 1 then return end

local tasks, open = 0, 0
for i = #ARGV - 2, 13, -3 do
  local task, share, record = ARGV[i], ARGV[i + 1], ARGV[i + 2]
  call('HSET', TASKS:format(job), task, share)
  tasks = tasks + 1
  if record ~= '' then
    call('HSET', OPEN:format(job), task, record)
    enqueue(job, task)
    open = open + 1
  end
end
for name, record in pairs({options = options, formula = formula, plan = plan}) do
  if record ~= '' then call('HSET', INPUTS:format(job), name, record) end
end
call('HSET', JOB:format(job), 'version', version, 'state', 'queued', 'plan', plan_id,
  'eager', eager, 'limit', limit, 'progress', progress, 'tasks', tasks, 'open', open, 'done', 0)
if core ~= '' then call('HSET', JOB:format(job), 'core', core) end
if backlog_limit ~= '' then call('HSET', JOB:format(job), 'room', backlog_limit, 'stock', 0) end
if archive ~= '' then call('HSET', JOB:format(job), 'archive', archive) end
call('ZADD', JOBS, now(), job)
make_way()
schedule(job)
