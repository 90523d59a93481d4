#!lua flags=allow-oom
-- Stops a live job as cancelled or failed, or any job as deleted. What is done stays, and running
-- tasks may still hand back, except to a deleted job. Returns 1 if the state changed.
-- A worker gives its lease. If that is gone, what it found amiss may be a write that was lost too.
local job, state, message, lease = unpack(ARGV)
if lease and not call('ZSCORE', LEASES:format(job), lease) then return 0 end
local key = JOB:format(job)
local before = call('HGET', key, 'state')
if before and not is_live(before) and state ~= 'deleted' then return 0 end

withdraw(job)
tell_all(job)
call('ZREM', SERVED, job)
if state == 'deleted' then end_leases(job) end
if not before then return 0 end
call('HSET', key, 'state', state, 'error', message, 'ended', now())
return 1
