#!lua flags=allow-oom
-- Lists the workers that are alive, and forgets the others.
local alive = {}
for _, key in ipairs(call('SMEMBERS', WORKERS)) do
  local host, pid, job = unpack(call('HMGET', key, 'hostname', 'pid', 'job'))
  if host then
    table.insert(alive, {key:sub(#WORKER:format('') + 1), host, tonumber(pid) or 0, job or ''})
  else
    call('SREM', WORKERS, key)
    call('SREM', ALL_WORKERS, key)
  end
end
return alive
