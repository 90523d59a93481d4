#!lua flags=allow-oom
-- Closes the task that moves a job's fragments to its archive. `sealed` is the number of entries
-- that a manifest there covers, or -1. The task opens again at once if there is more to do.
local job, worker, sealed = unpack(ARGV)
local key = JOB:format(job)
local held_it = end_lease(job, lease_of(MOVE, worker))
if call('HGET', key, 'state') == 'deleted' or call('HDEL', OPEN:format(job), MOVE) == 0 then
  return
end
call('HDEL', LOSSES:format(job), MOVE)
call('DEL', rq_job(job, MOVE))
if not held_it then unqueue(job, MOVE) end
local open = call('HINCRBY', key, 'open', -1)
if open == 0 and call('HGET', key, 'done') == sealed then
  conclude(job)
else
  advance(job)
end
