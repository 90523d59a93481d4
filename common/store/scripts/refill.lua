#!lua flags=allow-oom
-- Queues each open task of a live job that no worker holds. With 'resume', it first brings a
-- cancelled or failed job back to life.
local job, resume = unpack(ARGV)
local key = JOB:format(job)
local state = call('HGET', key, 'state')
-- A stream that is still whole, and whose reader has gone, no longer waits for one.
if resume and state and call('EXISTS', READER:format(job)) == 0
  and call('HEXISTS', key, 'archive') + call('HEXISTS', key, 'unloaded') == 0 then
  call('HDEL', key, 'room', 'stock')
  call('DEL', BACKLOG:format(job))
  unthrottle(job)
end
if resume and (state == 'cancelled' or state == 'failed') then
  call('HSET', key, 'state', 'queued', 'limit', 0)
  call('HDEL', key, 'error', 'ended', 'death')
  call('DEL', LOSSES:format(job))
elseif resume or not is_live(state) then
  return
end

local held = {}
for _, lease in ipairs(call('ZRANGE', LEASES:format(job), 0, -1)) do
  held[lease:match('^%x*')] = true
end
withdraw(job)
for _, task in ipairs(call('HKEYS', OPEN:format(job))) do
  if not held[task] then enqueue(job, task) end
end
schedule(job)
