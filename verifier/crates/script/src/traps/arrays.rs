//! Rhai's functions on arrays and maps take any answer but `true` for "no", so `filter(|i| i % 2)`
//! keeps nothing. Others swallow errors, or ignore a bad index. These versions do none of that.

use std::any::TypeId;
use std::ops::{Range, RangeInclusive};

use graph_shuffle::Error;
use rhai::{
    Array, Dynamic, Engine, FnPtr, FuncRegistration, ImmutableString, Map, NativeCallContext,
};

use crate::current::{Answer, changing, refuse};

type Context<'a> = NativeCallContext<'a>;

pub(super) fn register(engine: &mut Engine) {
    with_test(engine, "filter", |c, items, test| split(c, &mut items.clone(), test, true));
    with_test(engine, "drain", |c, items, test| split(c, items, test, true));
    with_test(engine, "retain", |c, items, test| split(c, items, test, false));
    with_test(engine, "some", |c, items, test| Ok(first(c, items, test, true, 0)?.is_some()));
    with_test(engine, "all", |c, items, test| Ok(first(c, items, test, false, 0)?.is_none()));
    let index_of = |c: Context, items: &mut Array, test: FnPtr, start: i64| -> Answer<i64> {
        Ok(first(&c, items, &test, true, start)?.map_or(-1, |index| index as i64))
    };
    let find = |c: Context, items: &mut Array, test: FnPtr, start: i64| -> Answer<Dynamic> {
        Ok(first(&c, items, &test, true, start)?.map_or(Dynamic::UNIT, |i| items[i].clone()))
    };
    engine.register_fn("index_of", index_of).register_fn("find", find);
    engine.register_fn("index_of", move |c: Context, a: &mut Array, f: FnPtr| index_of(c, a, f, 0));
    engine.register_fn("find", move |c: Context, a: &mut Array, f: FnPtr| find(c, a, f, 0));

    engine.register_fn("filter", |c: Context, map: &mut Map, test: FnPtr| {
        split_map(&c, &mut map.clone(), &test, true)
    });
    for (name, leaving) in [("drain", true), ("retain", false)] {
        changing(name)
            .register_into_engine(engine, move |c: Context, map: &mut Map, test: FnPtr| {
                split_map(&c, map, &test, leaving)
            });
    }

    changing("set").register_into_engine(engine, set);
    changing("remove").register_into_engine(engine, remove);
    for range in [TypeId::of::<Range<i64>>(), TypeId::of::<RangeInclusive<i64>>()] {
        let array = TypeId::of::<Array>();
        for name in ["extract", "drain", "retain"] {
            engine.register_raw_fn(name, [array, range], on_range);
        }
        engine.register_raw_fn("splice", [array, range, array], on_range);
    }
    engine.register_fn("sort", sort).register_fn("sort_by", sort);
    for name in ["dedup", "order", "order_by"] {
        engine.register_fn(name, |context: Context, _: &mut Array, _: FnPtr| {
            let why = "it would hide mistakes in its function. Use `sort`, or a loop.";
            refuse::<()>(&context, Error::new(why))
        });
    }
}

/// Registers `name(array, test)`, where the test is a function or the name of one.
fn with_test<T: Clone + Send + Sync + 'static>(
    engine: &mut Engine,
    name: &str,
    body: fn(&Context, &mut Array, &FnPtr) -> Answer<T>,
) {
    let function = || FuncRegistration::new(name).with_purity(!matches!(name, "drain" | "retain"));
    function().register_into_engine(engine, move |c: Context, items: &mut Array, test: FnPtr| {
        body(&c, items, &test)
    });
    let by_name = move |c: Context, items: &mut Array, test: ImmutableString| {
        body(&c, items, &FnPtr::new(test)?)
    };
    function().register_into_engine(engine, by_name);
}

fn truth(context: &Context, answer: &Dynamic) -> Answer<bool> {
    answer.as_bool().or_else(|_| {
        let why = "its function must give true or false. End it with a comparison, such as `== 1`.";
        refuse(context, Error::new(why))
    })
}

fn passes(context: &Context, test: &FnPtr, item: &mut Dynamic, index: usize) -> Answer<bool> {
    let (name, index) = (context.fn_name(), [(index as i64).into()]);
    truth(context, &test.call_raw_with_extra_args(name, context, Some(item), [], index, Some(0))?)
}

/// The first item from `start` on for which the test gives `wanted`. A negative start counts from the end.
fn first(
    context: &Context,
    items: &mut Array,
    test: &FnPtr,
    wanted: bool,
    start: i64,
) -> Answer<Option<usize>> {
    let start = if start < 0 { start.saturating_add(items.len() as i64).max(0) } else { start };
    for (index, item) in items.iter_mut().enumerate().skip(start as usize) {
        if passes(context, test, item, index)? == wanted {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// Takes out the items for which the test gives `leaving`.
fn split(context: &Context, items: &mut Array, test: &FnPtr, leaving: bool) -> Answer<Array> {
    let answers = items.iter_mut().enumerate().map(|(i, item)| passes(context, test, item, i));
    let mut answers = answers.collect::<Answer<Vec<bool>>>()?.into_iter();
    Ok(items.extract_if(.., |_| answers.next() == Some(leaving)).collect())
}

fn split_map(context: &Context, map: &mut Map, test: &FnPtr, leaving: bool) -> Answer<Map> {
    let mut taken = Map::new();
    for (key, item) in map.iter_mut() {
        let (name, first) = (context.fn_name(), [key.into()]);
        let answer =
            test.call_raw_with_extra_args(name, context, Some(item), first, [], Some(1))?;
        if truth(context, &answer)? == leaving {
            taken.insert(key.clone(), item.clone());
        }
    }
    map.retain(|key, _| !taken.contains_key(key));
    Ok(taken)
}

fn checked_index(context: &Context, items: &Array, index: i64) -> Answer<usize> {
    let length = items.len() as i64;
    if !(-length..length).contains(&index) {
        let why = format!(
            "an array of {length} items has no index {index}. Give a place, counted from 0."
        );
        return refuse(context, Error::new(why));
    }
    Ok(index.rem_euclid(length) as usize)
}

fn set(context: Context, items: &mut Array, index: i64, value: Dynamic) -> Answer<()> {
    checked_index(&context, items, index).map(|index| items[index] = value)
}

fn remove(context: Context, items: &mut Array, index: i64) -> Answer<Dynamic> {
    checked_index(&context, items, index).map(|index| items.remove(index))
}

/// Calls the function of this name with a start and a length in place of its range.
fn on_range(context: Context, arguments: &mut [&mut Dynamic]) -> Answer<Dynamic> {
    let [items, range, rest @ ..] = arguments else {
        unreachable!("it is registered with a range")
    };
    let (start, last, end) = match range.clone().try_cast_result::<Range<i64>>() {
        Ok(range) => (range.start, range.end, range.end),
        Err(range) => {
            let (start, last) = range.cast::<RangeInclusive<i64>>().into_inner();
            (start, last, last.saturating_add(1))
        }
    };
    if start < 0 || last < 0 {
        let why = "a range does not count from the end. Write `array.len() - 1` and the like.";
        return refuse(&context, Error::new(why));
    }
    // `2..=1` is empty, as it is in a loop. Rhai would take one item.
    let [mut start, mut length] = [start, (end - start).max(0)].map(Dynamic::from);
    let mut arguments = vec![&mut **items, &mut start, &mut length];
    arguments.extend(rest.iter_mut().map(|argument| &mut **argument));
    context.call_native_fn_raw(context.fn_name(), true, &mut arguments)
}

fn sort(context: Context, items: &mut Array, compare: FnPtr) -> Answer<()> {
    for next in 1..items.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = low.midpoint(high);
            let order: i64 = compare
                .call_within_context(&context, (items[middle].clone(), items[next].clone()))?;
            (low, high) = if order > 0 { (low, middle) } else { (middle + 1, high) };
        }
        items[low..=next].rotate_right(1);
    }
    Ok(())
}
