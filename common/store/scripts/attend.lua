#!lua flags=allow-oom
-- Says that a stream's reader is alive for so many milliseconds, or with 0 that it has left.
local job, time = unpack(ARGV)
if time == '0' then
  call('DEL', READER:format(job))
elseif call('EXISTS', JOB:format(job)) == 1 then
  call('SET', READER:format(job), 1, 'PX', time)
end
