-- Each thread sends the requests of its own file in turn, and starts again at the end.
-- Arguments: the files' common name, 24 characters that start each idempotency key, and whether to
-- write each request's time to a file.
local ffi = require("ffi")
ffi.cdef("typedef struct { long seconds, nanoseconds; } moment; int clock_gettime(int, moment *);")
local moment = ffi.new("moment")
local function now()
  ffi.C.clock_gettime(1, moment)
  return tonumber(moment.seconds) * 1000 + tonumber(moment.nanoseconds) / 1e6
end

local KEY = string.rep("K", 36)
local script, sent, keyStart, current, sentAt, times = {}, 0
failures = 0

function init(args)
  keyStart = args[2] .. string.format("%04d", number)
  for line in io.lines(args[1] .. number) do
    local name, path, hasKey, body = line:match("^(%S+) (%S+) (%S+) (.*)$")
    wrk.headers["Idempotency-Key"] = hasKey == "true" and KEY or nil
    local text = body == "" and wrk.format("GET", path) or wrk.format("POST", path, nil, body)
    script[#script + 1] = { name = name, text = text, hasKey = hasKey == "true" }
  end
  -- With more connections than threads, a reply cannot be matched to its request.
  if args[3] == "true" then times = io.open(args[1] .. number .. ".times", "w") end
  began = now()
end

function request()
  current, sent, sentAt = script[sent % #script + 1], sent + 1, now()
  if not current.hasKey then return current.text end
  return (current.text:gsub(KEY, keyStart .. string.format("%08d", sent)))
end

function response(status, _, body)
  ended = now()
  if times then times:write(current.name, " ", ended - sentAt, "\n") end
  if status ~= 200 or body:find('"errors"', 1, true) or body:find('"code"', 1, true) then
    failures, failure = failures + 1, body
  end
end

local threads = {}
function setup(thread)
  thread:set("number", #threads)
  threads[#threads + 1] = thread
end

function done(summary, latency)
  local e = summary.errors
  local failures, first, last = e.connect + e.read + e.write + e.timeout, math.huge, 0
  for _, thread in ipairs(threads) do
    failures = failures + thread:get("failures")
    if thread:get("failure") then io.stderr:write(thread:get("failure"), "\n") end
    first, last = math.min(first, thread:get("began")), math.max(last, thread:get("ended") or 0)
  end
  print(('{"requests":%d,"began":%f,"ended":%f,"p50":%f,"p99":%f,"failures":%d}'):format(
    summary.requests, first, last, latency:percentile(50) / 1000, latency:percentile(99) / 1000, failures))
end
