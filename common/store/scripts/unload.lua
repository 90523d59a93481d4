#!lua flags=allow-oom
-- Frees the nodes and leaves of a job's entries before a position, because a reader has listed them
-- or because a part in the archive has them. With a summary it also cuts the log, down to the last
-- of those entries. Returns 1 if that is done, also if it was by a try whose reply was lost.
local job, upto, last_entry, summary, part, from = unpack(ARGV)
local key, log = JOB:format(job), LOG:format(job)
upto = tonumber(upto)
if part ~= '' and call('LPOS', PARTS:format(job), part, 'RANK', -1) then return 1 end

local state, unloaded, backlog_limit = unpack(call('HMGET', key, 'state', 'unloaded', 'room'))
local cut = cut_of(job)
unloaded = tonumber(unloaded) or 0
if not state or state == 'deleted' or not backlog_limit or upto <= unloaded
  or (part ~= '' and unloaded ~= tonumber(from))
  or call('LINDEX', log, upto - 1 - cut) ~= last_entry then
  return 0
end

local freed = 0
for _, item in ipairs(call('LPOP', BACKLOG:format(job), upto - unloaded) or {}) do
  local task, size = item:match('(%x+):(%d+)')
  call('HDEL', NODES:format(job), task)
  call('DEL', LEAVES:format(job, task))
  freed = freed + size
end
if part ~= '' then call('RPUSH', PARTS:format(job), part) end
call('HSET', key, 'unloaded', upto)
if summary ~= '' then
  call('HSET', INPUTS:format(job), 'summary', summary)
  call('LTRIM', log, upto - 1 - cut, -1)
  call('HSET', key, 'cut', upto - 1)
end
local backlog = call('HINCRBY', key, 'stock', ('%d'):format(-freed))
if backlog <= backlog_limit / 2 then unthrottle(job) end
return 1
