#!lua flags=no-writes
-- Reads a job's log from a position up to another. If the log was cut since, it gives the summary
-- that stands for the entries before some later position, that position, and the entries from the
-- one before it on.
local job, first, last = ARGV[1], tonumber(ARGV[2]), tonumber(ARGV[3])
local cut, summary = cut_of(job), ''
if first < cut then
  first, last, summary = cut, math.max(last, cut + 1), call('HGET', INPUTS:format(job), 'summary')
end
return {summary or '', cut + 1, call('LRANGE', LOG:format(job), first - cut, last - cut - 1)}
