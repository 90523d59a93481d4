#!lua flags=allow-oom
-- Keeps a worker in RQ's registry. If it has a task, renews the lease and charges the job, and
-- returns 1 if the task should be handed back: another job's turn is due, or a call went unheard.
-- A worker may send only the fields that have changed, and gets -1 if the others are gone.
local worker, lease_time, job, task, spent, may_yield, is_partial = unpack(ARGV, 1, 7)
local key = WORKER:format(worker)
if is_partial == '1' and call('EXISTS', key) == 0 then return -1 end
local state = job ~= '' and 'busy' or call('EXISTS', SUSPENDED) == 1 and 'suspended' or 'idle'
if call('HSET', key, 'job', job, 'state', state, unpack(ARGV, 8)) > 0 then
  call('SADD', ALL_WORKERS, key)
  call('SADD', WORKERS, key)
  call('SADD', QUEUES, QUEUE)
end
call('PEXPIRE', key, lease_time)
if job == '' then return 0 end

local time, lease = now(), lease_of(task, worker)
call('ZADD', LEASES:format(job), 'XX', time + lease_time, lease)
local served = charge(job, spent)
if not served or not call('ZSCORE', LEASES:format(job), lease)
  or not call('ZSCORE', BUSY:format(job), lease)
  or call('HEXISTS', OPEN:format(job), task) == 0 then
  return 1
end
feed_idle(time)
return may_yield == '1' and not is_throttled(job) and neediest('(' .. served) and 1 or 0
