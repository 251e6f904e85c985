-- Sends the requests of a file in turn, each with an idempotency key of its own. A line is a path, a tab and a JSON body.
local requests, sent = {}, 0
local KEY = "{{key}}"

function init(args)
  math.randomseed(tonumber(args[2]))
  for line in io.lines(args[1]) do
    local path, body = line:match("([^\t]+)\t(.*)")
    local headers = { ["Content-Type"] = "application/json", ["Idempotency-Key"] = KEY, ["Prefer"] = args[3] }
    local text = wrk.format("POST", path, headers, body)
    local from, to = text:find(KEY, 1, true)
    requests[#requests + 1] = { before = text:sub(1, from - 1), after = text:sub(to + 1) }
  end
end

local function bits(count)
  return math.random(0, 2 ^ count - 1)
end

function request()
  sent = sent + 1
  local next = requests[sent % #requests + 1]
  local uuid = string.format("%08x-%04x-4%03x-8%03x-%012x", bits(32), bits(16), bits(12), bits(12), bits(48))
  return next.before .. uuid .. next.after
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('\n{"requests":%d,"errors":%d,"p50":%f,"p99":%f}\n', summary.requests,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000))
end
