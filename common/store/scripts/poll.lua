#!lua flags=allow-oom
-- Charges a job for a slice of work, and tells the worker whether to hand its task back.
local job, task, worker, spent, may_yield = unpack(ARGV)
local served = charge(job, spent)
if not is_live(call('HGET', JOB:format(job), 'state'))
  or call('HEXISTS', OPEN:format(job), task) == 0
  or not call('ZSCORE', LEASES:format(job), lease_of(task, worker)) then
  return 1
end

-- Workers are idle for a reason while the job is held.
if is_held(job) then return 0 end

-- A lost task calls off one worker. Its score says whether it has.
local lost = call('ZRANGE', LOST, 0, 0, 'BYSCORE', 'LIMIT', 0, 1)[1]
if lost then return call('ZINCRBY', LOST, 1, lost) and 1 end

if call('EXISTS', QUEUE) == 1 then
  return may_yield == '1' and served and neediest('(' .. served) and 1 or 0
end
-- Each idle worker calls off one busy one, not all of them. It asks anew every second.
call('ZREMRANGEBYSCORE', IDLE, '-inf', now() - 3000)
return #call('ZPOPMIN', IDLE) > 0 and 1 or 0
