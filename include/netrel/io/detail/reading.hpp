#pragma once

#include <optional>
#include <string>
#include <utility>

#include <netrel/io/detail/format_table.hpp>
#include <netrel/io/detail/input_stream.hpp>
#include <netrel/io/detail/tables/case_reader.hpp>
#include <netrel/io/detail/tables/device_table.hpp>
#include <netrel/io/detail/tables/node_table.hpp>
#include <netrel/io/detail/tables/rate_table.hpp>
#include <netrel/io/detail/tables/risk_table.hpp>
#include <netrel/io/detail/tables/unit_table.hpp>
#include <netrel/io/read.hpp>

namespace netrel::detail {

/// Reads one file: finds its format, and gives each of its networks the table of nodes and then to the sink.
template <on_demand = void>
class file_reader {
 public:
  file_reader(const read_options& settings, supervisor& guard, const network_sink& sink)
      : settings_(settings), guard_(guard), sink_(sink) {
    const bool names_attribute = !settings.up_attribute.empty() || !settings.down_attribute.empty();
    if (!settings.up_attribute.empty() && !settings.down_attribute.empty())
      reject("name an attribute for up or one for down, not both");
    if (settings.down_per_length && names_attribute)
      reject("name an attribute with the probability, or give a failure figure for each length, not both");
    const bool has_times = !settings.mtbf.empty() || !settings.mttr.empty() ||
                           !settings.failure_rate.empty() || !settings.rates.empty();
    if (has_times && (names_attribute || settings.down_per_length))
      reject("give the links an MTBF or an MTTR, or their probability, not both");
    if (!settings.mtbf.empty() && !settings.failure_rate.empty())
      reject("give the links an MTBF or a failure rate, not both");
    if (!settings.ends.empty() && (settings.ends.size() != 2 || settings.ends[0] == settings.ends[1]))
      reject("a link has two ends, so name two different columns for them");
    if (settings.directed && settings.ignore_directions)
      reject("make the links one-way, or ignore directions, not both");
    const renamings columns = settings.column;
    const auto has_links = [columns](const source_text& start) {
      return find_header(start, true, {}, columns).has_value();
    };
    nodes_ =
        read_table(settings.nodes, settings.nodes_sheet, "{.nodes_sheet}", [&](const source_text& start) {
          return find_node_header(start, columns) && !has_links(start) && !find_risk_header(start, columns) &&
                 !find_device_header(start, columns) && !is_a_table_of_units(start);
        });
    nodes_are_points_ = nodes_ && is_geojson(nodes_->text);
    risks_ =
        read_table(settings.risks, settings.risks_sheet, "{.risks_sheet}",
                   [&](const source_text& start) { return find_risk_header(start, columns).has_value(); });
    devices_ = read_table(settings.devices, settings.devices_sheet, "{.devices_sheet}",
                          [&](const source_text& start) {
                            return find_device_header(start, columns) && !find_risk_header(start, columns);
                          });
    units_ =
        read_table(settings.units, settings.units_sheet, "{.units_sheet}",
                   [&](const source_text& start) { return is_a_table_of_units(start) && !has_links(start); });
    const std::optional<source_text> rates =
        read_table(settings.rates, settings.rates_sheet, "{.rates_sheet}", [&](const source_text& start) {
          return find_rate_header(start, columns) && !has_links(start) && !find_node_header(start, columns) &&
                 !find_risk_header(start, columns);
        });
    if (rates) rates_ = read_rate_table(*rates, columns, about_rates_);
  }

  void read(input_stream& in) {
    const renamings columns = settings_.column;
    if (!is_packed(in.bytes())) part_ = settings_.sheet;
    in.unpack(settings_, part_.empty() ? settings_.sheet : "", "{.sheet}", [&](const source_text& start) {
      const bool has_links = find_header(start, true, settings_.ends, columns).has_value();
      const bool has_risks = find_risk_header(start, columns).has_value();
      if (!nodes_ && !has_links && !has_risks) note_unread_nodes(start, columns, unread_);
      return recognised(start.text) != nullptr ||
             (has_links && !(risks_ && has_risks) && !(devices_ && find_device_header(start, columns)));
    });
    note_origin(in);
    sheet_ = in.sheet();

    extension_ = in.extension();
    const file_format named = settings_.format != file_format::automatic
                                  ? settings_.format
                                  : find_format(extension_).value_or(file_format::automatic);
    foreign_ = foreign_by_content(in.bytes());
    if (foreign_ != nullptr && !foreign_->start.empty() &&
        (!is_utf8(in.bytes().substr(0, 8)) || in.bytes().find('\0') != std::string::npos))
      refuse_foreign(in.name());
    const bool is_named_graph6 = named == file_format::graph6 || named == file_format::sparse6;
    if (in.has_more() && settings_.skip_lines == 0 && in.bytes().find('\0') == std::string::npos &&
        (is_named_graph6 || named == file_format::automatic) && recognised(in.bytes()) == nullptr &&
        is_graph6(in.bytes().substr(in.bytes().starts_with("\xEF\xBB\xBF") ? 3 : 0)))
      return stream_graph6(in);
    source_text source = in.take_text();
    if (source.is_held && (settings_.skip_lines > 0 || named != file_format::automatic))
      reject(in.name(), ": this is no file, so ", settings_.skip_lines > 0 ? "{.skip_lines}" : "{.format}",
             " does not apply");
    source.first_line += settings_.skip_lines;
    std::string_view kept = source.text;
    for (std::size_t i = 0; i < settings_.skip_lines && !kept.empty(); ++i) take_line(kept);
    source.text.erase(0, source.offset_of(kept));
    foreign_ = foreign_by_content(source.text);
    try {
      read_text(job_for(source), named);
    } catch (const input_error&) {
      hand_over();  // what came before the fault
      throw;
    }
    std::string().swap(source.text);
    hand_over();
  }

 private:
  std::optional<source_text> read_table(const std::filesystem::path& file, const std::string& sheet,
                                        const char* flag, function_ref<bool(const source_text&)> suits) {
    if (file.empty()) return std::nullopt;
    input_stream table(file, settings_, guard_);
    table.unpack(settings_, sheet, flag, suits);
    note_origin(table);
    return table.take_text();
  }

  /// To tell the sheets of a workbook apart. Nodes may have capacities too, but then they have demands.
  [[nodiscard]] bool is_a_table_of_units(const source_text& start) const {
    const std::optional<table_header> header =
        settings_.units.empty() ? std::nullopt : find_unit_header(start, settings_.column);
    return header && std::none_of(header->names.begin(), header->names.end(),
                                  [](const std::string& name) { return loose_demand(name).has_value(); });
  }

  void note_origin(const input_stream& in) {
    about_sheets_.insert(about_sheets_.end(), in.notices().begin(), in.notices().end());
  }

  static const format_row* recognised(std::string_view text) {
    for (const format_row& row : format_table()) {
      if (row.recognises != nullptr && row.recognises(text)) return &row;
    }
    return nullptr;
  }

  reading job_for(const source_text& source) {
    return {source,
            settings_,
            guard_,
            [this, &source](network_builder& builder) {
              builder.require_declared_nodes();
              has_delivered_ = true;
              if (!doubt_.empty()) builder.doubt(doubts::whole_file, "the extension ", doubt_);
              if (nodes_ && !nodes_are_points_) read_node_table(*nodes_, builder);
              hand_over();
              builder.result().internal.account.format = row_of(builder.format()).name();
              const auto add_tables = [&] {
                read_risks(risks_, builder, settings_);
                if (units_) unit_reader(*units_, builder).read();
              };
              waiting_ = completed(builder.finish(add_tables), source.name);
              if (source.text.size() < large_text || settings_.skips_graph) hand_over();
            },
            rates_ ? &*rates_ : nullptr,
            file_format::graph6,
            part_,
            nodes_are_points_ ? &nodes_.value() : nullptr};
  }

  /// With its devices, and the rest of its account.
  [[nodiscard]] network completed(network net, const std::string& file) const {
    doubts doubted = about_rates_;
    read_devices(devices_, net, settings_, file, doubted);
    reading_account& account = net.internal.account;
    account.sheet = sheet_;
    account.unread = unread_;
    if (rates_) account.tables.push_back(rates_->account);
    for (const std::vector<std::string>& texts :
         {about_sheets_, doubted.texts(), judge_renamings(settings_.column, account.tables, file)})
      net.notices.insert(net.notices.end(), texts.begin(), texts.end());
    return net;
  }

  /// A large file's last network waits until the text is freed, since the sink may need the memory.
  void hand_over() {
    if (std::optional<network> net = std::exchange(waiting_, std::nullopt)) sink_(std::move(*net));
  }

  [[noreturn]] void refuse_foreign(const std::string& name) const { reject(name, ": ", foreign_->refusal()); }

  /// The user's word comes first, then a signature in the content, and then the extension.
  void read_text(const reading& job, file_format named) {
    if (job.source.is_held_table()) return read_held_table(job.as(file_format::csv));
    const format_row* const signed_as =
        settings_.format == file_format::automatic ? recognised(job.source.text) : &row_of(named);
    const bool is_plain =
        named == file_format::automatic || named == file_format::csv || named == file_format::edge_list;
    if (!settings_.ends.empty() && signed_as != nullptr && signed_as->id != file_format::csv &&
        signed_as->id != file_format::edge_list && signed_as->id != file_format::geojson)
      reject(job.source.name, ": only a table has columns for {.ends} to name, and this is ",
             signed_as->name());
    try {
      if (signed_as != nullptr) return signed_as->read(job.as(signed_as->id));
      if (!is_plain) return read_as_named(job, row_of(named));
      if (const std::string_view root = xml_reader::root_name(job.source.text);
          !root.empty() && named == file_format::automatic)
        job.source.fail(0, "the XML's root element is ", quote(root),
                        ", not that of GraphML, GEXF or SNDlib");
      const foreign_format* const by_extension = foreign_by_extension(extension_);
      const bool is_sure = by_extension != nullptr && by_extension->owns_its_extension &&
                           settings_.format == file_format::automatic;
      if (foreign_ == nullptr || is_sure) foreign_ = by_extension;
      if (is_sure) refuse_foreign(job.source.name);
      if (foreign_ != nullptr)
        doubt_ =
            concat("or the content suggests ", foreign_->title, ", but the file is read as one link a line");
      read_plain_text(job, named);
    } catch (const input_error&) {
      if (foreign_ == nullptr || has_delivered_ ||
          (signed_as != nullptr && signed_as->id != file_format::json &&
           signed_as->id != file_format::geojson))
        throw;
      refuse_foreign(job.source.name);
    }
  }

  /// If neither reading works, the fault is told in the terms of the extension's format.
  void read_as_named(const reading& job, const format_row& row) {
    try {
      row.read(job.as(row.id));
    } catch (const input_error&) {
      if (has_delivered_ || foreign_ != nullptr) throw;
      doubt_ =
          concat("stands for ", row.name(), ", but the file is not that, and is read as one link a line");
      try {
        return read_plain_text(job, file_format::automatic);
      } catch (const input_error&) {
        if (has_delivered_) throw;
      }
      throw;
    }
  }

  /// A generator may write billions of graphs, so they are handled as they arrive.
  void stream_graph6(input_stream& in) {
    source_text part{in.name(), {}};
    std::string& bytes = in.bytes();
    for (std::size_t searched = 0; !bytes.empty() || in.has_more(); searched = bytes.size()) {
      if (in.has_more()) in.read_more();
      const std::size_t last_break = std::string_view(bytes).substr(searched).rfind('\n');
      if (in.has_more() && last_break == std::string_view::npos) continue;
      const std::size_t end = in.has_more() ? searched + last_break + 1 : bytes.size();
      part.text = decode_text(bytes.substr(0, end), in.name());
      bytes.erase(0, end);
      read_graph6_lines(job_for(part));
      hand_over();
      part.first_line += static_cast<std::size_t>(std::count(part.text.begin(), part.text.end(), '\n'));
    }
  }

  static constexpr std::size_t large_text = 1 << 22;

  const read_options& settings_;
  supervisor& guard_;
  const network_sink& sink_;
  std::optional<source_text> nodes_;
  std::optional<source_text> risks_;
  std::optional<source_text> devices_;
  std::optional<source_text> units_;
  std::optional<times_by_kind> rates_;
  doubts about_rates_;
  std::optional<network> waiting_;
  std::string extension_;
  std::string sheet_;
  std::string_view part_;
  unread_sheets unread_;
  std::vector<std::string> about_sheets_;
  const foreign_format* foreign_ = nullptr;
  std::string doubt_;  // about the format
  bool has_delivered_ = false;
  bool nodes_are_points_ = false;
};

template <on_demand>
void read_stream(std::istream& in, const std::string& name, const read_options& settings,
                 const network_sink& sink) {
  supervisor guard(settings.limits);
  file_reader<> reader(settings, guard, sink);
  input_stream bytes(in, name, guard);
  reader.read(bytes);
}

template <on_demand>
void read_file(const std::filesystem::path& file, const read_options& settings, const network_sink& sink) {
  supervisor guard(settings.limits);
  input_stream bytes(file, settings, guard);
  file_reader<>(settings, guard, sink).read(bytes);
}

template <on_demand>
std::vector<named_device> read_device_offers(const std::filesystem::path& file, const network& net,
                                             const read_options& settings, std::vector<std::string>& notices,
                                             table_account& account) {
  supervisor guard(settings.limits);
  input_stream in(file, settings, guard);
  in.unpack(settings, "", "a file of its own",
            [&](const source_text& start) { return find_device_header(start, settings.column).has_value(); });
  const source_text table = in.take_text();
  doubts doubted;
  std::vector<named_device> offers;
  device_reader reader(table, net, settings, doubted);
  reader.read([&](named_device one, std::size_t offset) {
    if (one.cost == 0) table.fail(offset, "the cost is not positive");
    if (!offers.empty() && offers[0].cost.has_value() != one.cost.has_value())
      table.fail(offset, "only some candidates have a cost; give one to all, or to none");
    offers.push_back(std::move(one));
  });
  notices = doubted.texts();
  account = reader.account();
  return offers;
}

template <on_demand>
case_table read_cases(const std::filesystem::path& file, const network& net, const read_options& settings) {
  supervisor guard(settings.limits);
  input_stream in(file, settings, guard);
  in.unpack(settings, "", "a file of its own",
            [&](const source_text& start) { return find_case_header(start, settings.column).has_value(); });
  const source_text table = in.take_text();
  return case_reader<>(table, net, settings).read();
}

}  // namespace netrel::detail
