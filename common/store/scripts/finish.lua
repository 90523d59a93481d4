#!lua flags=allow-oom
-- Ends a live job whose open tasks cannot change the answer, if its log still has the entry at
-- which that was found.
local job, done, entry = unpack(ARGV)
local key = JOB:format(job)
if not is_live(call('HGET', key, 'state'))
  or call('LINDEX', LOG:format(job), done - 1 - cut_of(job)) ~= entry then
  return
end

withdraw(job)
for _, task in ipairs(call('HKEYS', OPEN:format(job))) do call('DEL', rq_job(job, task)) end
end_leases(job)
call('DEL', OPEN:format(job), LOSSES:format(job))
call('HSET', key, 'open', 0)
advance(job)
