#!lua flags=allow-oom
-- Gives a worker the lowest free slot among those who trade counts. A slot is taken while someone
-- listens to its channel, and is kept for a moment before that: a thousand may be asking at once.
local job, prefix, last_slot = unpack(ARGV)
if not is_live(call('HGET', JOB:format(job), 'state')) then return 0 end
local key, time, kept_for, batch = SLOTS:format(job), now(), 3000, 64
call('ZREMRANGEBYSCORE', key, '-inf', time)

for first = 0, math.huge, batch do
  local names = {}
  for i = 1, batch do names[i] = prefix .. (first + i - 1) end
  local listeners, kept = call('PUBSUB', 'NUMSUB', unpack(names)), call('ZMSCORE', key, unpack(names))
  for i, name in ipairs(names) do
    if listeners[2 * i] == 0 and (not kept[i] or name == last_slot) then
      call('ZADD', key, time + kept_for, name)
      call('PEXPIRE', key, kept_for)
      return first + i - 1
    end
  end
end
