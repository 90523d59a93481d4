#!lua flags=allow-oom
-- Ends a lease and queues its task again. With an expiry the task counts as lost, and nothing
-- happens if the lease was renewed since. Returns 1 if the task went back to the queue.
local job, lease, expiry = unpack(ARGV)
if expiry and tonumber(call('ZSCORE', LEASES:format(job), lease)) ~= tonumber(expiry) then
  return 0
end
local task = lease:match('^%x*')
if expiry then tell(job, lease) end
if not end_lease(job, lease) or call('HEXISTS', OPEN:format(job), task) == 0
  or not is_live(call('HGET', JOB:format(job), 'state')) then
  return 0
end
if expiry then
  call('HINCRBY', LOSSES:format(job), task, 1)
  call('ZADD', LOST, 0, RQ_ID:format(job, task))
  make_way()
end
enqueue(job, task)
return 1
