# Timeouts. One process keeps the timers, and another sleeps for it while any is running.
implement Timers;

include "sys.m";
	sys: Sys;
include "timers.m";

# The dt of a timer that was stopped.
Stopped: con -1;

# Carries new timers to the keeper; nil tells it to end.
requests: chan of ref Timer;

init(granularity: int): int
{
	sys = load Sys Sys->PATH;
	if(granularity < 1)
		granularity = 1;
	requests = chan of ref Timer;
	pid := chan of int;
	spawn keeper(requests, granularity, pid);
	return <-pid;
}

shutdown()
{
	if(requests != nil)
		requests <-= nil;
	requests = nil;
}

Timer.start(interval: int): ref Timer
{
	if(interval < 0)
		interval = 0;
	# The buffer holds the expiry until somebody wants it.
	timer := ref Timer(interval, chan[1] of int);
	requests <-= timer;
	return timer;
}

Timer.stop(timer: self ref Timer)
{
	if(timer == nil)
		return;
	timer.dt = Stopped;
	alt {
	<-timer.timeout =>
		;
	* =>
		;
	}
}

keeper(incoming: chan of ref Timer, granularity: int, pid: chan of int)
{
	pid <-= sys->pctl(0, nil);
	# Each timer with the time at which it started.
	running: list of (ref Timer, int);
	ticks := chan[1] of int;
	for(;;)
		alt {
		timer := <-incoming =>
			if(timer == nil)
				return;
			if(running == nil)
				spawn tick(granularity, ticks);
			running = (timer, sys->millisec()) :: running;
		<-ticks =>
			running = expire(running);
			if(running != nil)
				spawn tick(granularity, ticks);
		}
}

# Ends after one tick, so nothing is left behind when the keeper is killed.
tick(granularity: int, ticks: chan of int)
{
	sys->sleep(granularity);
	ticks <-= 1;
}

# Fires the timers that are due, and gives those that are still running.
expire(timers: list of (ref Timer, int)): list of (ref Timer, int)
{
	now := sys->millisec();
	running: list of (ref Timer, int);
	for(; timers != nil; timers = tl timers){
		(timer, started) := hd timers;
		if(now - started < timer.dt)
			running = hd timers :: running;
		else if(timer.dt != Stopped)
			timer.timeout <-= 1;
	}
	return running;
}
