#!lua flags=allow-oom
-- For the worker that plans a count: returns the plan with which a rival has finished it, or else
-- invites idle workers to be rivals. An invitation is an id in the queue with a number for its task.
local job, most = ARGV[1], tonumber(ARGV[2])
local key = JOB:format(job)
local state, invited = unpack(call('HMGET', key, 'state', 'rivals'))
local solved = call('HGET', INPUTS:format(job), 'solved')
if solved or not is_live(state) then return solved end

for rival = (tonumber(invited) or 0) + 1, math.min(most, idle_workers(now())) do
  call('RPUSH', QUEUE, RQ_ID:format(job, rival))
  call('HSET', key, 'rivals', rival)
end
